// Cuts a row's runs into cells.
import type { Cell, Run } from './style.js';
import { widthOf } from './width.js';

/** What a terminal keeps in each cell: a character, and those of no width that follow it. */
export function characterCells(runs: readonly Run[]): Cell[] {
  const cells: Cell[] = [];
  let column = 0;
  for (const { text, style } of runs) {
    for (const character of text) {
      const width = character < '\x7f' ? 1 : widthOf(character);
      const base = width === 0 ? cells.pop() : undefined;
      cells.push(
        base ? { ...base, text: base.text + character } : { text: character, column, width: width || 1, style },
      );
      if (!base) column += width || 1;
    }
  }
  return cells;
}

/** No character before this one goes on with an emoji. */
const FIRST_JOINING = '\u2190';

/** The sequences of Unicode's UTS #51 in which more than one character has a width. */
function continuesEmoji(start: string, next: string): boolean {
  if (start.endsWith('\u200d')) return [start, next].every((text) => /^\p{Extended_Pictographic}/u.test(text));
  if (/^\p{Emoji_Modifier}/u.test(next)) return /\p{Emoji_Modifier_Base}\ufe0f?$/u.test(start);
  return /^\p{Regional_Indicator}/u.test(next) && /^\p{Regional_Indicator}$/u.test(start);
}

/**
 * What is drawn as one glyph. A flag, an emoji with a skin tone and a joined emoji are each one cell, as wide as the
 * cursor moved for all its parts. So a cell can be wider than two columns, and an emoji can have only one.
 */
export function cellsOf(runs: readonly Run[]): Cell[] {
  const cells: Cell[] = [];
  for (const cell of characterCells(runs)) {
    const last = cell.text < FIRST_JOINING ? undefined : cells.at(-1);
    if (last?.style.key === cell.style.key && continuesEmoji(last.text, cell.text))
      cells[cells.length - 1] = { ...last, text: last.text + cell.text, width: last.width + cell.width };
    else cells.push(cell);
  }
  return cells;
}
