import { expect, test } from 'vitest';
import { Screen } from '../../../lib/screen/screen.js';
import { widthOf } from '../../../lib/screen/width.js';

test.each([
  ['an emoji of Unicode 13', '🥲', 2],
  ['an emoji of Unicode 14', '🫠', 2],
  ['an emoji of Unicode 16', '\u{1fae9}', 2],
  ['an emoji that is text by default', '❤\ufe0f', 1],
  ['a letter of a flag', '🇩', 1],
  ['an icon', '\ue0a0', 1],
  ['a menu trigram', '☰', 1],
  ['a hexagram', '䷀', 2],
  ['a circled number on a square', '㉈', 2],
  ['a fullwidth letter', 'Ａ', 2],
  ['a Hangul syllable in parts', '\u1112\u1161\ud7cb', 2],
  ['a mark of Unicode 14', 'a\u1ac1', 1],
  ['a soft hyphen', '\xad', 1],
  ['an Arabic number sign', '\u0600', 1],
  ['a zero-width space', 'a\u200b', 1],
])('%s is measured as the cursor moves', (_, text, width) => {
  const screen = new Screen({ cols: 10, rows: 1 });
  screen.write(text);
  expect({ measured: widthOf(text), moved: screen.cursor.column }).toEqual({ measured: width, moved: width });
});
