// Random recordings that mostly scroll, for a screen of about 12x3.
import fc from 'fast-check';
import { Event } from '../../lib/stream/event.js';
import { anyToken } from './output.js';

export const LOW = { cols: 12, rows: 3 };

const PENS = '|0|00;1|1|4|4:3|24|7|27|31|39|44|49|38;5;0|38;5;200|48;2;1;2;3|58;5;9|59'.split('|');

const inLine = (words) =>
  fc.oneof(
    { weight: 16, arbitrary: fc.constantFrom('a', 'ab', 'b', ' ', '  ', 'twelve chars', 'é─', ...words) },
    { weight: 6, arbitrary: fc.constantFrom(...PENS.map((pen) => `\x1b[${pen}m`)) },
    { weight: 2, arbitrary: fc.constantFrom('\x1b[m', '\x1b[K') },
    fc.constantFrom('\t', '日', '😀', '\u0301', '\xa0', 'long '.repeat(9)),
  );

const joined = (arbitrary, lengths) => fc.array(arbitrary, { ...lengths, size: 'max' }).map((all) => all.join(''));

/** `words` may come within plain lines, and `others` between runs of those. */
export function anyScrolling({ words = [], others = [] } = {}) {
  const line = joined(inLine(words), { maxLength: 4 }).map((text) => `${text}\r\n`);
  const other = fc.oneof(anyToken, fc.constantFrom('1%\r50%\r100%', '\x1b[H\x1b[2J', '\x1b]0;', '\x1bP', ...others));
  const stretch = fc.record({
    before: joined(other, { maxLength: 4 }),
    lines: joined(line, { minLength: 4, maxLength: 24 }),
    cuts: fc.oneof(fc.constant('lines'), fc.array(fc.integer({ min: 1, max: 90 }), { minLength: 1, maxLength: 5 })),
    pause: fc.constantFrom(0, 1000, 30_000, 400_000),
    after: fc.constantFrom(
      [],
      [],
      [],
      [['i', 'x']],
      [['m', '']],
      [['o', '']],
      [['r', '9x5']],
      [['r', '14x1']],
      [['r', '12x3']],
    ),
  });
  return fc.array(stretch, { minLength: 1, maxLength: 4 }).map((stretches) => {
    let time = 0;
    return stretches.flatMap(({ before, lines, cuts, pause, after }) =>
      [...cut(before + lines, cuts).map((text) => ['o', text]), ...after].map(([code, text]) => {
        time += pause;
        return Event.of(time, code, text);
      }),
    );
  });
}

function cut(text, cuts) {
  if (cuts === 'lines') return text.split(/(?<=\n)/);
  const characters = [...text];
  const pieces = [];
  while (characters.length > 0) pieces.push(characters.splice(0, cuts[pieces.length % cuts.length]).join(''));
  return pieces;
}
