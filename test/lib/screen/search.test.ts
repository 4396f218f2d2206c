import { expect, test } from 'vitest';
import { Search } from '../../../lib/screen/search.js';
import { runStep } from '../../../lib/stream/recording.js';
import { collect, recordingOf } from '../../support/recordings.js';

async function hits(texts, pattern = /err/g) {
  const { batches } = recordingOf(texts.map((text, at) => [at / 2, 'o', text]));
  const found = await collect(runStep(batches, new Search({ cols: 10, rows: 3 }, pattern)));
  return found.flat().map(({ time, line }) => `${time / 5e5}:${line}`);
}

const LONG = `${'x'.repeat(28)}err${'y'.repeat(30)}`;

test.for([
  ['a typed line is one hit, from when it matched', [...'$ err 1\r\n'], ['4:$ err 1']],
  ['colours and overwriting', ['e\x1b[31mxr\b\br\x1b[m\r\n'], ['0:err']],
  ['text that never showed', ['\x1b]0;err\x07err\rok \r\n'], []],
  ['a wrapped line', ['12345678 error\r\n'], ['0:12345678 error']],
  ['a line taller than the screen', [`${LONG}\r\n\r\n\r\n\r\n`], [`0:${LONG}`]],
  ['lines that scroll past within one event', ['err\r\n'.repeat(5), 'err\r\n'], [...Array(5).fill('0:err'), '1:err']],
  ['a line that stays while others scroll', ['err\r\n', 'a\r\n', 'b\r\n', 'c\r\n'], ['0:err']],
  ['a screen that is redrawn', ['err\r\n', '\x1b[H\x1b[2J', '\r\nerr\r\n'], ['0:err']],
  ['the same line much later', ['err\r\n', '\x1b[H\x1b[2J', '', '', '', 'err\r\n'], ['0:err', '5:err']],
  [
    'a full-screen program',
    ['err 1\r\n', '\x1b[?1049h\x1b[2;3Her\x1b[H\x1b[2;5Hr', '\x1b[H\x1b[L', '\x1b[?1049l'],
    ['0:err 1', '1:  err'],
  ],
  ['a line that is rubbed out', ['err 1', '\b \b\b \b', '\b \b'], ['0:err 1']],
  ['a corrected line', ['$ ', 'err ab', '\b\b\x1b[K', 'c', '\r\n'], ['1:$ err c']],
  ['a line that is only shortened', ['$ errs', '\b \b', '\r\n'], ['0:$ err']],
  ['a match that is rubbed out and typed again', ['$ err a', '\x1b[3G\x1b[K', 'e', 'rr b', '\r\n'], ['3:$ err b']],
  ['a correction in the middle', ['$ err ac', '\bbc\b', '\r\n'], ['0:$ err abc']],
  ['a line that the cursor comes back to', ['$ err', '\r\nlist', '\x1b[A\x1b[6G', 'or\r\n'], ['0:$ err', '3:$ error']],
  ['a spinner', ['err -', '\rerr /'], ['0:err -', '1:err /']],
  [
    'a status line below a scrolling region',
    ['\x1b[3Herr\x1b[1;2r', 'a\r\nb\r\nc\r\n', 'err\r\n\n\n'],
    ['0:err', '2:err'],
  ],
])('%s', async ([, texts, expected]) => {
  expect(await hits(texts)).toEqual(expected);
});

test('a line that matches only while half written is no hit', async () => {
  expect(await hits([...'error\r\nerr\r\n'], /^err$/g)).toEqual(['9:err']);
});

test.for([/\$ /g, /\$\s/g, /\$[ ]$/g, /(\$ )/g])('%s finds a space that was written, and no other', async (pattern) => {
  expect(await hits(['a$\r\n', 'b$ \r\n'], pattern)).toEqual(['1:b$']);
});

test.for([2_500, 100_000, 140_000, 299_000])('a match %d characters into a very long line is found', async (before) => {
  const found = await hits([`${'x'.repeat(before)}err${'x'.repeat(300_000 - before)}\r\n`]);
  expect(found.map((hit) => hit.includes('err'))).toEqual([true]);
});
