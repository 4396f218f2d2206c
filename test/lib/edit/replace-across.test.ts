import fc from 'fast-check';
import { expect, test } from 'vitest';
import { replaceAcross } from '../../../lib/edit/replace-across.js';
import { compilePattern } from '../../../lib/match/pattern.js';
import { anySizes, chop, eventsOf, recordingOf } from '../../support/recordings.js';
import { outputOf } from '../../support/shell.js';

const outputs = (texts) => texts.map((text, at) => [at, 'o', text]);

test('however the text is split, the result is that of one replacement over the whole', async () => {
  const source = fc.constantFrom(
    'ab',
    'a+',
    'a|abc',
    'abc|a',
    '(a)b?\\1',
    '\\bab\\b',
    'a(?=bc)',
    'a(?!bc)',
    '(?<=c)a',
    '^a',
    'b$',
    'a.*?c',
    '[ab]{2,3}',
    '(?i)A\\sB',
  );
  const text = fc.string({ unit: fc.constantFrom(...'aabbc \n'), maxLength: 30, size: 'max' });
  await fc.assert(
    fc.asyncProperty(source, text, anySizes, async (given, whole, sizes) => {
      const pattern = compilePattern(given, { lines: true });
      const pieces = chop(
        whole,
        sizes.map((size) => (size % 4) + 1),
      );
      const events = await eventsOf(
        replaceAcross(pattern, (match) => `<${match[0]}>`)(recordingOf(outputs(pieces), {}, sizes)),
      );
      expect(outputOf(events)).toBe(whole.replace(pattern, '<$&>'));
    }),
    { numRuns: 2000 },
  );
});
