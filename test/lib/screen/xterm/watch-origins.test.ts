import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Screen } from '../../../../lib/screen/screen.js';
import { anySizes, chop } from '../../../support/recordings.js';

const anyOutput = fc.array(
  fc.constantFrom(
    ...[
      'abc',
      'defghijklm',
      'é',
      '日本',
      '😀',
      'n\u0303',
      '\r\n',
      '\b',
      '\t',
      '\x1b[31m',
      '\x1b[2@',
      '\x1b[P',
      '\x1b[H',
    ],
    ...[
      '\x1b[L',
      '\x1b[4h',
      '\x1b[4l',
      '\x9b2C',
      '\x1bktitle\x1b\\',
      '\x1b]0;😀\x07',
      'z\x1b[3b',
      '\x1b[?69h\x1b[2;6s',
    ],
  ),
  { maxLength: 40, size: 'max' },
);

test("each cell's origin is the place of its character in the output", () => {
  fc.assert(
    fc.property(anyOutput, anySizes, fc.constantFrom(0, 2 ** 32 - 20), (parts, sizes, start) => {
      const output = parts.join('');
      const screen = new Screen({ cols: 9, rows: 4 }, { traced: true });
      const plain = new Screen(screen.size);
      let origin = start;
      for (const piece of chop([...output], sizes).map((characters) => characters.join(''))) {
        screen.writeFrom(origin, piece);
        origin += piece.length;
      }
      plain.write(output);
      for (const [row, { text }] of plain.lines().entries()) {
        const traced = screen.trace(row).origins.filter((at) => at >= 0);
        const characters = traced.map((at) => String.fromCodePoint(output.codePointAt(at - start)));
        expect(characters.join('').replace(/\p{M}/gu, '')).toBe(text.replace(/[ \p{M}]/gu, ''));
      }
    }),
  );
});
