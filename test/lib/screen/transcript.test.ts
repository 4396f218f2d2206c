import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderLines, TEXT } from '../../../lib/render/text/lines.js';
import { anySizes, bytesOf, chop, recordingOf } from '../../support/recordings.js';

async function transcript(...pieces) {
  const events = pieces.map((piece) => (typeof piece === 'string' ? [0, 'o', piece] : piece));
  return (await bytesOf(renderLines(recordingOf(events, { width: 10, height: 3 }), TEXT))).toString();
}

const CASES = [
  ['lines that scroll off', '1\r\n2\r\n\r\n4\r\n5\r\n', '1\n2\n\n4\n5\n'],
  ['a progress bar and a fixed typo', '10%\r99%\r\nlx\b \bs', '99%\nls\n'],
  ['clear', 'a\r\n\x1b[H\x1b[2J\x1b[3Jb', 'a\nb\n'],
  ['clear by erasing below', 'a\r\n\x1b[H\x1b[Jb', 'a\nb\n'],
  ['a spinner on the top row', '\x1b[H\x1b[2J-\r\x1b[J/\r\x1b[Jdone', 'done\n'],
  ['a reset', 'a\r\n\x1bcb', 'a\nb\n'],
  ['a screen redrawn unchanged', 'a\x1b[H\x1b[2Ja\x1b[H\x1b[2Ja\r\n1\r\n2\r\n3', 'a\n1\n2\n3\n'],
  ['scrolling by CSI S', 'a\r\nb\x1b[2Sc', 'a\nb\n\n c\n'],
  ['the alternate screen', 'a\r\n\x1b[?1049h1\r\n2\r\n3\r\n4\x1b[2J\x1b[?1049lb', 'a\nb\n'],
  ['titles and character sets', '\x1bktitle\x1b\\\x1b]0;title\x07\x1b(Ba\x1b(0q\x1b(B', 'a─\n'],
  ['wide and combined characters', '日本😀e\u0301\x1b[9G|', '日本😀e\u0301 |\n'],
];

test.each(CASES)('%s', async (_, output, expected) => {
  expect(await transcript(output)).toBe(expected);
});

test('how output is split never changes the transcript', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...CASES.map(([, output]) => output))),
      anySizes,
      async (parts, sizes) => {
        const pieces = chop([...parts.join('')], sizes).map((piece) => piece.join(''));
        expect(await transcript(...pieces)).toBe(await transcript(parts.join('')));
      },
    ),
  );
});

test('a smaller window loses no line', async () => {
  expect(await transcript('abcdefgh\r\n2\r\n3', [0, 'r', '4x2'], '\r\n4')).toBe('abcd\nefgh\n2\n3\n4\n');
});

test('huge counts and endless strings finish', async () => {
  const counts = [...'STLMIZ@PX'].map((final) => `\x1b[2000000000${final}`).join('');
  expect(await transcript(`${counts}\x1b]0;`, ...Array(200).fill('x'.repeat(65536)), '\x07\ra')).toMatch(/^\n*a\n$/);
  expect((await transcript('a\x1b[2000000000b')).replaceAll('\n', '')).toHaveLength(65536);
});
