import { expect, test } from 'vitest';
import { flag, operands, option, repeated, text, withDefault } from '../../../lib/cli/command.js';
import { readValues, sortWords, withoutFirstOperand } from '../../../lib/cli/parse-arguments.js';
import { rangeOptions, rangesOf } from '../../../lib/cli/range-options.js';

const ARGS = {
  quiet: flag('', 'q'),
  'no-loop': flag(''),
  output: option('FILE', text, '', 'o', 'out'),
  loop: withDefault('for ever', option('N', text, '', 'l'), /^\d+$/),
  swap: { ...repeated('A', text, ''), words: ['A', 'B'] },
  files: operands('FILE', ''),
};

const NOTHING = { quiet: false, 'no-loop': false, swap: [], files: [] };

const read = (args, argv) => readValues(args, sortWords(args, argv));

test.for([
  [['-ofile'], { output: 'file' }],
  [['-qo=a=b'], { quiet: true, output: 'a=b' }],
  [['-qo', 'x', 'y'], { quiet: true, output: 'x', files: ['y'] }],
  [['-oq'], { output: 'q' }],
  [['--out', '007'], { output: '007' }],
  [['--output=', 'x'], { output: '', files: ['x'] }],
  [['-o', '', ''], { output: '', files: [''] }],
  [['--output="a b"'], { output: '"a b"' }],
  [['--output=a\nb'], { output: 'a\nb' }],
  [['-o', '-q'], { output: '-q' }],
  [['-o', '-ofile'], { output: '-ofile' }],
  [['-o', '--unknown'], { output: '--unknown' }],
  [['-o', '--loop'], { output: '--loop' }],
  [['-o', '--', '-q'], { output: '--', quiet: true }],
  [['-o', '__proto__', '--__proto__'], { output: '__proto__', files: ['--__proto__'] }],
  [['-1', '-1:30', '-1e3', '-', '---', '0x10'], { files: ['-1', '-1:30', '-1e3', '-', '---', '0x10'] }],
  [['a', '--', '-ofile', '--bad', '--', '-q'], { files: ['a', '-ofile', '--bad', '--', '-q'] }],
  [['-q', 'false', '--quiet', 'true'], { quiet: true, files: ['false', 'true'] }],
  [['--no-loop'], { 'no-loop': true }],
  [['--loop', '3'], { loop: '3' }],
  [['--loop', 'x'], { loop: 'for ever', files: ['x'] }],
  [['-ql'], { quiet: true, loop: 'for ever' }],
  [['--swap=a', '-q', '--swap', '', '--'], { swap: ['a', '-q', '', '--'] }],
])('%j', ([argv, values]) => {
  expect(read(ARGS, argv)).toEqual({ ...NOTHING, ...values });
});

test.for([
  [['--no-quiet'], "unknown option '--no-quiet'"],
  [['--output.b', 'x'], "unknown option '--output.b'"],
  [['--constructor'], "unknown option '--constructor'"],
  [['--q'], "unknown option '--q'"],
  [['-q1'], "unknown option '-1'"],
  [['-x', '-y', '-o'], "unknown option '-x'"],
  [['--quiet=false'], '--quiet takes no value'],
  [['-o', 'a', '-qo'], '--output needs FILE'],
  [['--swap=a'], '--swap needs A B'],
])('%j is refused', ([argv, message]) => {
  expect(() => read(ARGS, argv)).toThrow(message);
});

test('-s and -e keep their order, however they are spelled', () => {
  expect(rangesOf(read(rangeOptions, ['-e1', '--start=2', '--end', '3', '-s', '4']))).toEqual([
    { end: 1e6 },
    { start: 2e6, end: 3e6 },
    { start: 4e6 },
  ]);
});

test('a value is not taken for the first operand', () => {
  expect(withoutFirstOperand('rec', ARGS, ['-o', 'rec', 'rec', '-q'])).toEqual(['-o', 'rec', '-q']);
});
