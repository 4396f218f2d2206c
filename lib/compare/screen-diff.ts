// Compares two screens as a person would see them.
import { characterCells } from '../screen/clusters.js';
import type { CursorState, Screen } from '../screen/screen.js';
import {
  type Cell,
  type Colour,
  DEFAULT_COLOUR,
  PLAIN,
  showsWhenBlank,
  type Style,
  TRUE_COLOUR,
} from '../screen/style.js';
import { formatSize, sameSize, type Size } from '../stream/size.js';

/** A screen at one moment. */
export interface Snapshot {
  readonly size: Size;
  /** A cell for each column. The second of a wide character has no text. */
  readonly rows: readonly (readonly Cell[])[];
  readonly cursor: CursorState;
}

export interface ScreenDifference {
  readonly reason: string;
  /** For each row, the columns that differ. */
  readonly marks: readonly ReadonlySet<number>[];
}

export function snapshot(screen: Screen): Snapshot {
  const rows = screen.lines(true).map(({ runs = [] }) => {
    const cells = characterCells(runs).flatMap((cell) => (cell.width > 1 ? [cell, { ...cell, text: '' }] : [cell]));
    return Array.from(
      { length: screen.size.cols },
      (_, column) => cells[column] ?? { text: ' ', column, width: 1, style: PLAIN },
    );
  });
  return {
    size: screen.size,
    rows,
    cursor: screen.cursor,
  };
}

function look(cell: Cell | undefined): string {
  if (!cell) return ' ';
  if (cell.text !== ' ') return cell.text + cell.style.key;
  const { style } = cell;
  return showsWhenBlank({ ...style, background: DEFAULT_COLOUR })
    ? ` ${style.key}`
    : style.background === DEFAULT_COLOUR
      ? ' '
      : ` ${style.background}`;
}

function maskedColumns(cells: readonly Cell[], masks: readonly RegExp[]): Set<number> {
  if (masks.length === 0) return new Set();
  const text = cells
    .map((cell) => cell.text)
    .join('')
    .trimEnd();
  const columns = cells.flatMap((cell, column) => Array<number>(cell.text.length).fill(column));
  const masked = masks.flatMap((mask) =>
    [...text.matchAll(mask)].flatMap(({ 0: { length }, index }) => columns.slice(index, index + length)),
  );
  return new Set(masked.flatMap((column) => (cells[column]?.width === 2 ? [column, column + 1] : [column])));
}

/** The looks of the cells, with each masked stretch as one. */
const collapsed = (cells: readonly Cell[], masked: ReadonlySet<number>): string[] =>
  cells.flatMap((cell, column) => (!masked.has(column) ? [look(cell)] : masked.has(column - 1) ? [] : ['masked']));

function describe(cell: Cell | undefined): string {
  const colour = (value: Colour): string =>
    value >= TRUE_COLOUR ? `#${(value - TRUE_COLOUR).toString(16).padStart(6, '0')}` : String(value);
  const { style = PLAIN, text = ' ' } = cell ?? {};
  const traits = Object.entries(style).flatMap(([name, value]: [string, unknown]) => {
    if (name === 'key' || value === PLAIN[name as keyof Style]) return [];
    return [value === true ? name : `${name} ${typeof value === 'number' ? colour(value) : String(value)}`];
  });
  return `'${text}'${traits.length > 0 ? ` (${traits.join(', ')})` : ''}`;
}

export function compareScreens(old: Snapshot, now: Snapshot, masks: readonly RegExp[]): ScreenDifference | undefined {
  const marks: Set<number>[] = [];
  let sameColumn = old.cursor.column === now.cursor.column;
  for (let row = 0; row < Math.max(old.size.rows, now.size.rows); row++) {
    const a = old.rows[row] ?? [];
    const b = now.rows[row] ?? [];
    const inA = maskedColumns(a, masks);
    const inB = maskedColumns(b, masks);
    // Masked text of another length either moves what follows it, or leaves it in its column.
    const moved =
      inA.size > 0 &&
      collapsed(a, inA)
        .join('\0')
        .replace(/(\0 )+$/, '') ===
        collapsed(b, inB)
          .join('\0')
          .replace(/(\0 )+$/, '');
    const differs = (column: number): boolean =>
      !(inA.size > 0 && inB.size > 0 && (inA.has(column) || inB.has(column))) && look(a[column]) !== look(b[column]);
    marks.push(
      new Set(moved ? [] : Array.from({ length: Math.max(a.length, b.length) }, (_, column) => column).filter(differs)),
    );
    if (moved && row === old.cursor.row) {
      sameColumn ||=
        collapsed(a.slice(0, old.cursor.column), inA).length === collapsed(b.slice(0, now.cursor.column), inB).length;
    }
  }
  if (!sameSize(old.size, now.size))
    return { reason: `the size is ${formatSize(now.size)}, not ${formatSize(old.size)}`, marks };
  const row = marks.findIndex(({ size }) => size > 0);
  const [column = 0] = marks[row] ?? [];
  if (row >= 0)
    return {
      reason: `row ${row + 1}, column ${column + 1} shows ${describe(now.rows[row]?.[column])}, not ${describe(old.rows[row]?.[column])}`,
      marks,
    };
  const a = old.cursor;
  const b = now.cursor;
  if (a.visible === b.visible && (!a.visible || (a.row === b.row && sameColumn))) return undefined;
  for (const cursor of [a, b]) if (cursor.visible) marks[cursor.row]?.add(cursor.column);
  const place = (cursor: CursorState): string =>
    cursor.visible ? `at row ${cursor.row + 1}, column ${cursor.column + 1}` : 'hidden';
  return { reason: `the cursor is ${place(b)}, not ${place(a)}`, marks };
}

/** Whether a screen differs from another only where it is as on one of the `earlier` ones. */
export function lagsBehind(
  lagging: Snapshot,
  now: Snapshot,
  earlier: readonly Snapshot[],
  masks: readonly RegExp[],
): boolean {
  const { marks = [] } = compareScreens(lagging, { ...now, cursor: lagging.cursor }, masks) ?? {};
  const wasShown = (row: number, column: number): boolean =>
    earlier.some(({ rows }) => look(rows[row]?.[column]) === look(lagging.rows[row]?.[column]));
  const { visible, row, column } = lagging.cursor;
  const isAsLagging = ({ cursor }: Snapshot): boolean =>
    cursor.visible === visible && (!visible || (cursor.row === row && cursor.column === column));
  return (
    [now, ...earlier].some(isAsLagging) && marks.every((columns, at) => [...columns].every((one) => wasShown(at, one)))
  );
}
