// Trims from an animation's edges the rows and columns that no picture uses.
import { DEFAULT_COLOUR, showsWhenBlank, type Style } from '../../screen/style.js';
import type { Size } from '../../stream/size.js';
import { type Animation, cellsOf, type Picture, type Row, rowOf, type TimedPicture } from './animation.js';

/** Cells from the first row and column up to, but without, the second. */
export interface Area {
  top: number;
  left: number;
  bottom: number;
  right: number;
}

/** The cells that show anything in any picture, the cursor included. If none does, the first cell. */
export async function usedArea({ pictures }: Animation): Promise<Area> {
  const area = { top: Infinity, left: Infinity, bottom: 0, right: 0 };
  const use = (row: number, { column, width }: { column: number; width: number }): void => {
    area.top = Math.min(area.top, row);
    area.left = Math.min(area.left, column);
    area.bottom = Math.max(area.bottom, row + 1);
    area.right = Math.max(area.right, column + width);
  };
  let before: readonly Row[] = [];
  for await (const { picture } of pictures) {
    // Where a program has changed the background, every run has that colour.
    const shows = (style: Style): boolean =>
      showsWhenBlank(style.background === picture.background ? { ...style, background: DEFAULT_COLOUR } : style);
    for (const [row, { key, runs }] of picture.rows.entries()) {
      if (key === before[row]?.key) continue;
      for (const cell of cellsOf(runs)) if (cell.text !== ' ' || shows(cell.style)) use(row, cell);
    }
    if (picture.cursor) use(picture.cursor.row, picture.cursor);
    before = picture.rows;
  }
  return area.bottom === 0 ? { top: 0, left: 0, bottom: 1, right: 1 } : area;
}

function cropRow({ runs }: Row, { left, right }: Area): Row {
  const kept: { text: string; style: Style }[] = [];
  for (const { text, column, style } of cellsOf(runs)) {
    if (column < left || column >= right) continue;
    const last = kept.at(-1);
    if (last?.style === style) last.text += text;
    else kept.push({ text, style });
  }
  return rowOf(kept);
}

/** Keeps an area. Blank columns on the right make it `leastCols` wide, if the animation was. */
export function crop(animation: Animation, area: Area, leastCols: number): Animation {
  const { top, left, bottom, right } = area;
  const size: Size = { cols: Math.max(right - left, Math.min(leastCols, animation.size.cols)), rows: bottom - top };
  const cropPicture = ({ rows, cursor, ...rest }: Picture): Picture => ({
    ...rest,
    size,
    rows: rows.slice(top, bottom).map((row) => cropRow(row, area)),
    cursor: cursor && { ...cursor, row: cursor.row - top, column: cursor.column - left },
  });
  async function* pictures(): AsyncGenerator<TimedPicture> {
    for await (const timed of animation.pictures) yield { ...timed, picture: cropPicture(timed.picture) };
  }
  return { ...animation, size, pictures: pictures() };
}
