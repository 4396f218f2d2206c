import { expect, test } from 'vitest';
import { cellsOf } from '../../../lib/screen/clusters.js';
import { Screen } from '../../../lib/screen/screen.js';

function cellsAfter(output: string) {
  const screen = new Screen({ cols: 20, rows: 1 });
  screen.write(output);
  return cellsOf(screen.line(0, { styled: true }).runs ?? []).map(({ text, column, width }) => ({
    text,
    column,
    width,
  }));
}

test.each([
  ['a flag', '🇩🇪', 2],
  ['a flag made of tags', '🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}', 2],
  ['a skin tone', '👍🏽', 4],
  ['a joined emoji', '👩\u200d💻', 4],
  ['a joined emoji with a skin tone', '👩🏽\u200d⚕\ufe0f', 5],
  ['a joined emoji that starts narrow', '🏳\ufe0f\u200d🌈', 3],
  ['an emoji with a variation selector', '❤\ufe0f', 1],
  ['a keycap', '1\ufe0f\u20e3', 1],
])('%s is one cell, as wide as the cursor moved', (_, text, width) => {
  expect(cellsAfter(`${text}|`)).toEqual([
    { text, column: 0, width },
    { text: '|', column: width, width: 1 },
  ]);
});

test.each([
  ['flags side by side', ['🇩🇪', '🇫🇷', '🇩']],
  ['a skin tone after what has no skin', ['🚀', '🏽']],
  ['an emoji joined to a letter', ['a\u200d', '💻']],
])('%s stay apart', (_, texts) => {
  expect(cellsAfter(texts.join('')).map(({ text }) => text)).toEqual(texts);
});
