// The ways in which a person may read rows of a screen.
import type { RowTrace } from '../screen/style.js';
import { widthOf } from '../screen/width.js';
import { TracedText } from './traced-text.js';

export interface Row {
  readonly text: string;
  /** Whether the terminal wrapped it onto the next row. */
  readonly continued: boolean;
  /** Where in `text` the cursor is, if it is on this row. */
  readonly cursor?: number;
  trace(): RowTrace;
}

/** What stands between panes, and around boxes. */
export const BORDER = /[│┃║]/;
const BORDERS = new RegExp(BORDER.source, 'g');

/** A box may pad its text by this many columns. */
export const MAX_PADDING = 2;

/** Line numbers and indentation, and the sign that some editors put before a row that they broke. */
const GUTTER = /^ *(?:\d+:? +)?(?:[↪↳] ?)?/;
const BREAK_SIGN = /[\\↩↵⏎]$/;

/** The start of the next line of a settings file, not the rest of a value. */
const NEW_SETTING = /^(?:export )?[A-Za-z_][\w.-]*(?:=[^=\s]|: )/;
/** A plain word that is nobody's value, and so may be the first half of a name. */
const HALF_NAME = /[^:= ] +-{0,2}[A-Za-z_][A-Za-z_.-]{0,20}$/;
const SHORT_WORD = /^[A-Za-z][a-z]{1,6}(?: |$)/;
const RANDOM_WORD = /^(?=\S*\d)(?=\S*[A-Za-z])\S{8}/;

/** The part of a row between two borders or edges. */
interface Pane {
  readonly row: Row;
  readonly start: number;
  /** Without the spaces at its end, whose number is `room`. */
  readonly text: string;
  readonly room: number;
  /** The column after it. */
  readonly edge: number;
}

/** vim and mysql draw borders with `|`. Such a border is in the same column as one above or below it. */
function withBorders(rows: readonly Row[], at: number, bars: boolean): string {
  const text = rows[at]?.text ?? '';
  if (!bars || !text.includes('|')) return text;
  return text.replace(/\|/g, (bar, index: number) =>
    rows[at - 1]?.text[index] === bar || rows[at + 1]?.text[index] === bar ? '│' : bar,
  );
}

function panesOf(row: Row, text: string, cols: number): Pane[] {
  let start = 0;
  let column = 0;
  return text.split(BORDER).map((part, at, parts) => {
    const trimmed = part.trimEnd();
    const edge = at === parts.length - 1 ? cols : column + widthOf(part);
    const pane = { row, start, text: trimmed, room: edge - column - widthOf(trimmed), edge };
    start += part.length + 1;
    column = edge + 1;
    return pane;
  });
}

function addPart(text: TracedText, row: Row, start: number, part: string, room: number): void {
  const offset = (row.cursor ?? -1) - start;
  const hasCursor = offset >= 0 && offset <= part.length + room;
  if (hasCursor) text.cursor = text.text.length + offset;
  text.add(hasCursor ? part.padEnd(offset) : part, (at) => row.trace().origins[start + at] ?? -1);
}

/** A short plain word that stood there before the row above was filled is no part of that row. */
function stoodBefore(pane: Pane, next: Pane, skip: number): boolean {
  if (!SHORT_WORD.test(next.text.slice(skip))) return false;
  const word = next.row.trace().origins[next.start + skip] ?? -1;
  return word >= 0 && word < (pane.row.trace().origins[pane.start + pane.text.length - 1] ?? -1);
}

/** Whether two gutters hold different line numbers. */
const numbersDiffer = (one: string, other: string): boolean =>
  one.length === other.length && one !== other && /\d/.test(one) && /\d/.test(other);

/** How `next` goes on from `pane`, if the program seems to have broken a line there: what to put between, and what to skip. */
function joint(pane: Pane, next: Pane, gutter: string): { between: string; skip: number } | undefined {
  if (pane.room > MAX_PADDING || pane.text === '') return undefined;
  const lead = GUTTER.exec(next.text)?.[0] ?? '';
  const skip = lead.length <= gutter.length || /[↪↳]/.test(lead) ? lead.length : 0;
  if (numbersDiffer(gutter, lead) || stoodBefore(pane, next, skip)) return undefined;
  const rest = next.text.slice(skip);
  // nano cuts one line off, and has scrolled the next one sideways. A star may have masked its sign.
  if (/[>*]$/.test(pane.text) && rest.startsWith('<')) return undefined;
  if (pane.room === 0) return NEW_SETTING.test(rest) && !HALF_NAME.test(pane.text) ? undefined : { between: '', skip };
  if (!RANDOM_WORD.test(rest) || NEW_SETTING.test(rest)) return undefined;
  return { between: /(?:\S{12}|\w)$/.test(pane.text) && !/ -\w$/.test(pane.text) ? '' : ' ', skip };
}

/** Panes that lie under each other, with their broken lines joined. Undefined if that is no new reading. */
function columnText(panes: readonly Pane[], alone: boolean): TracedText | undefined {
  const text = new TracedText();
  let differs = !alone;
  let gutter = '';
  let skip: number | undefined;
  for (const [at, pane] of panes.entries()) {
    if (skip === undefined) gutter = GUTTER.exec(pane.text)?.[0] ?? '';
    const next = panes[at + 1];
    const join = next && joint(pane, next, gutter);
    const part = (join ? pane.text.replace(BREAK_SIGN, '') : pane.text).slice(skip);
    addPart(text, pane.row, pane.start + (skip ?? 0), part, join ? 0 : pane.room);
    text.add(join?.between ?? (alone && pane.row.continued ? ' '.repeat(pane.room) : '\n'));
    differs ||= join !== undefined && (join.skip > 0 || pane.room > 0 || !pane.row.continued);
    skip = join?.skip;
  }
  return differs ? text : undefined;
}

/**
 * Neighbouring rows as texts to search. The last is the lines as the terminal wrapped them. Those before it read down
 * each pane, and join rows that a program broke at its right edge. With `bars`, `|` can be a border.
 */
export function screenTexts(rows: readonly Row[], cols: number, bars: boolean): TracedText[] {
  const wrapped = new TracedText();
  const bordered = rows.map((_, at) => withBorders(rows, at, bars));
  for (const [at, row] of rows.entries()) {
    addPart(wrapped, row, 0, bordered[at]?.replace(BORDERS, '\n') ?? '', cols);
    if (!row.continued) wrapped.add('\n');
  }
  const alone = !bordered.some((text) => BORDER.test(text));
  if (alone && !rows.some((row) => reachesEdge(row.text, cols))) return [wrapped];
  const columns: Pane[][] = [];
  let above = new Map<number, Pane[]>();
  for (const [at, row] of rows.entries()) {
    const here = new Map<number, Pane[]>();
    for (const pane of panesOf(row, bordered[at] ?? '', cols)) {
      const column = above.get(pane.edge) ?? [];
      if (column.length === 0) columns.push(column);
      column.push(pane);
      here.set(pane.edge, column);
    }
    above = here;
  }
  return [...columns.flatMap((panes) => columnText(panes, alone) ?? []), wrapped];
}

export const reachesEdge = (text: string, cols: number): boolean =>
  text.length * 2 >= cols - MAX_PADDING && widthOf(text) >= cols - MAX_PADDING;
