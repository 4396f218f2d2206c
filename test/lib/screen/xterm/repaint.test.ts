import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyOutput, screenAfter, SMALL, stateOf } from '../../../support/output.js';
import { runs } from '../../../support/runs.js';

test('a repaint plus the rest of a stream gives the same screen as the whole stream', () => {
  fc.assert(
    fc.property(anyOutput, anyOutput, fc.nat(), fc.nat(), (first, second, a, b) => {
      const whole = [...(first + second)];
      const [from, to] = [a % (whole.length + 1), b % (whole.length + 1)].sort((x, y) => x - y);
      const original = screenAfter(SMALL, whole.slice(0, to).join(''));
      const edited = screenAfter(SMALL, whole.slice(0, from).join(''), original.repaint());
      expect(stateOf(edited)).toEqual(stateOf(original));
      for (const screen of [original, edited]) screen.write(whole.slice(to).join(''));
      expect(stateOf(edited)).toEqual(stateOf(original));
    }),
    runs(400),
  );
});

test('it holds the settings that do not show, and none of the text that has gone', () => {
  const output = screenAfter(
    SMALL,
    'secret\x1b[2J\x1b[5 q\x1b[?1006h\x1b]2;old\x07\x1b]2;new\x07\x1b]11;#123456\x07\x1b[3',
  ).repaint();
  for (const setting of ['\x1b[5 q', '\x1b[?1006h', '\x1b]2;new', '\x1b]11;#123456']) expect(output).toContain(setting);
  expect(output).not.toMatch(/secret|old/);
  expect(output).toMatch(/\x1b\[3$/);
});

test('wrapped rows stay wrapped, so that a later resize flows them alike', () => {
  const original = screenAfter(SMALL, 'a line that is longer than two rows\r\n$ ');
  const edited = screenAfter(SMALL, original.repaint());
  for (const screen of [original, edited]) screen.resize({ cols: 40, rows: 6 });
  expect(edited.lines(false)[0].text).toBe('a line that is longer than two rows');
  expect(stateOf(edited)).toEqual(stateOf(original));
});
