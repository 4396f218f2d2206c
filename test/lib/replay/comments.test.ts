import { expect, test } from 'vitest';
import { commentSyntax, withComments } from '../../../lib/replay/comments.js';

const lines = (...texts) => texts.map((text) => `${text}\n`).join('');

test("a termdebug file's comments stay at their steps, however its lines were laid out", () => {
  const old = lines(
    '# About',
    '',
    'window_size 80 24 # size',
    '# locale',
    'env "LANG" "C"',
    'start "sh"',
    'expect "no # comment"',
    'send 0 "\\033[1;1R"',
    '',
    '# two keys',
    'send 1 "a" 1 "b" # on one line',
    'expect "1\\r"',
    '\t# second row',
    '\t"\\n2"',
    '# gone',
    'send 1 "c" expect "3" # lost output',
    '# the program ends after 2000 ms',
    'expect_exit 0',
    '# end',
  );
  const fresh = lines(
    'env "LANG" "C"',
    'window_size 80 24',
    'start "sh"',
    'expect "new"',
    'send 1 "a"',
    'send 1 "b"',
    'expect "0\\r"',
    '\t"\\0122"',
    'send 1 "c"',
    'expect_exit 1',
  );
  expect(withComments(old, fresh, commentSyntax('termdebug'))).toBe(
    lines(
      '# About',
      '',
      '# locale',
      'env "LANG" "C"',
      'window_size 80 24 # size',
      'start "sh"',
      'expect "new"',
      '',
      '# two keys',
      'send 1 "a" # on one line',
      'send 1 "b"',
      'expect "0\\r"',
      '\t# second row',
      '\t"\\0122"',
      '# gone',
      'send 1 "c" # lost output',
      'expect_exit 1',
      '# end',
    ),
  );
});

test("a cast's comments stay above their events", () => {
  const file = (first, ...rest) => lines('{"version":3}', first, '[1, "i", "a"]', ...rest, '[1, "x", "0"]');
  const old = file('[1, "o", "old"]', '# answer', '[1, "o", "a"]', '# done');
  const fresh = file('[1, "o", "a"]', '[1, "o", "b"]', '[1, "o", "c"]');
  expect(withComments(old, fresh, commentSyntax('v3'))).toBe(
    file('[1, "o", "a"]', '# answer', '[1, "o", "b"]', '[1, "o", "c"]', '# done'),
  );
});
