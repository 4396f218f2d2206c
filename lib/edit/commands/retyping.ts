// Works out the keys that would have typed a command as it was finally entered, and proves that they draw the same.
import { CSI, SEQUENCE } from '../../screen/escapes.js';
import { paintLine } from '../../screen/paint.js';
import { Screen } from '../../screen/screen.js';
import { penSequence } from '../../screen/sgr.js';
import { type Cell, type Line, PLAIN, type Style } from '../../screen/style.js';
import type { Size } from '../../stream/size.js';

export interface Key {
  readonly pressed: string;
  readonly echo: string;
}

/** A screen that numbers its rows from the first that it ever showed. */
export class Scroll {
  readonly screen: Screen;
  /** Goes up whenever the rows lose their numbers. */
  upheavals = 0;
  private gone = 0;

  constructor(size: Size) {
    const upset = (): void => {
      this.upheavals++;
    };
    const scrolling = (): void => {
      if (!this.screen.onAlternate) this.gone++;
    };
    const clearing = (): void => {
      if (!this.screen.onAlternate) upset();
    };
    this.screen = new Screen(size, { listener: { scrolling, clearing, resetting: upset, squeezed: upset } });
  }

  get row(): number {
    return this.gone + this.screen.cursor.row;
  }

  /** The screen's rows from a numbered one up to the cursor's, or undefined if that has scrolled off. */
  rowsFrom(first: number): number[] | undefined {
    return first < this.gone
      ? undefined
      : Array.from({ length: Math.max(0, this.row - first) }, (_, at) => first - this.gone + at);
  }
}

/** The screen as the prompt left it. */
export interface Waiting {
  readonly repaint: string;
  /** The numbers of the prompt's first row and of the cursor's. */
  readonly top: number;
  readonly row: number;
  readonly column: number;
  readonly pen: Style;
  /** Where a right-hand prompt starts. */
  readonly right: number;
  readonly rightText: string;
}

export function waitingAt({ screen, row }: Scroll, top: number): Waiting {
  const { column } = screen.cursor;
  const right =
    screen.cells(screen.cursor.row).find((cell) => cell.column > column && cell.text !== ' ')?.column ?? Infinity;
  const rightText = textOf(screen.cells(screen.cursor.row).filter((cell) => cell.column >= right));
  return { repaint: screen.repaint(), top, row, column, pen: screen.pen, right, rightText };
}

export const withoutSpaces = (text: string): string => text.replace(/\s/g, '');

const textOf = (cells: readonly Cell[]): string => withoutSpaces(cells.map(({ text }) => text).join(''));

/** All that now stands after the prompt, without its spaces and without the right-hand prompt. */
export function writtenSince(waiting: Waiting, scroll: Scroll): string | undefined {
  const { screen } = scroll;
  const rows = scroll
    .rowsFrom(waiting.row)
    ?.concat(screen.cursor.row)
    .map((row) => screen.cells(row));
  if (!rows) return undefined;
  const [first = [], ...others] = rows;
  const rightStays = textOf(first.filter(({ column }) => column >= waiting.right)) === waiting.rightText;
  return textOf([
    ...first.filter(({ column }) => column >= waiting.column && !(rightStays && column >= waiting.right)),
    ...others.flat(),
  ]);
}

/** Strings, and modes other than those of drawing: what a shell sends around a line that is not for the eye. */
const UNDRAWN = /^\x1b(?:\](?!8;)|[k=>]|\[\?(?!(?:7|47|104[789]|2026)[hl])[\d;]+[hl]|\[\d* q|\[[>=<][\d;]*[mu])/;
const MODE = /^\x1b(?:\[\?([\d;]+)[hl]|[=>])$/;
const TOKEN = new RegExp(`${SEQUENCE.source}|[^]`, 'g');
const PASTE_ON = `${CSI}?2004h`;
const PASTE_OFF = `${CSI}?2004l`;

/** What the shell sent on Enter that draws nothing, before and after it went to the next row. Modes end as they did. */
function sentOnEnter(typing: string): [string, string] {
  const tokens: string[] = typing.match(TOKEN) ?? [];
  const drawn = tokens.findLastIndex((token) => token >= ' ');
  const newline = tokens.includes('\n', drawn + 1) ? tokens.lastIndexOf('\n') : tokens.length;
  const undrawn = (start: number, end?: number): string[] =>
    tokens.slice(start, end).filter((token) => UNDRAWN.test(token));
  const modes = new Map(
    undrawn(0, drawn + 1).flatMap((token) => (MODE.test(token) ? [[MODE.exec(token)?.[1], token] as const] : [])),
  );
  const before = [...modes.values()].filter((token) => token !== PASTE_ON);
  return [[...before, ...undrawn(drawn + 1, newline)].join(''), undrawn(newline).join('')];
}

/** The cells that show a line of the command, among the cells of its rows. They start at `from` if they can. */
function cellsShowing(
  line: string,
  cells: readonly Cell[],
  from: number,
  exactly: boolean,
): [number, number] | undefined {
  const endFrom = (start: number): number | undefined => {
    let at = start;
    for (let read = 0; read < line.length; at++) {
      const cell = cells[at];
      if (cell && line.startsWith(cell.text, read)) read += cell.text.length;
      // A wide character that does not fit leaves the last cell empty.
      else if (cell?.text !== ' ' || cells[at + 1]?.column !== 0 || read === 0) return undefined;
    }
    return at;
  };
  const firstShown = cells.findIndex((cell, at) => at >= from && cell.text !== ' ');
  const typed = exactly ? (endFrom(from) ?? endFrom(firstShown)) : undefined;
  if (typed !== undefined) return [from, typed];
  // A transient prompt moves the line, and a continuation has a prompt of its own.
  for (let start = exactly ? 0 : from; start < cells.length; start++) {
    const end = endFrom(start);
    if (end !== undefined) return [start, end];
  }
  return undefined;
}

/** A key for each character and each continued line, and the pen that they leave. */
function keysFor(
  command: string,
  cells: readonly Cell[],
  waiting: Waiting,
  typing: string,
): { keys: Key[]; pen: Style } | undefined {
  const keys: Key[] = [];
  let { pen, column, right } = waiting;
  const paint = (cell: Cell): string => {
    const change = penSequence(cell.style, pen);
    pen = cell.style;
    return change + cell.text;
  };
  const rowStarts = cells.flatMap((cell, at) => (cell.column === 0 ? at : []));
  const rowStart = rowStarts[waiting.row - waiting.top] ?? cells.length;
  let from = cells.findIndex((cell, at) => at >= rowStart && cell.column >= waiting.column);
  for (const [number, line] of command.split('\n').entries()) {
    const [start, end] = cellsShowing(line, cells, Math.max(0, from), number === 0) ?? [];
    if (start === undefined || end === undefined) return undefined;
    const newline =
      typing.includes(PASTE_ON) && typing.includes(`\n${PASTE_OFF}`) ? `\r\n${PASTE_OFF}\r${PASTE_ON}` : '\r\n';
    if (number > 0) keys.push({ pressed: '\r', echo: newline + cells.slice(from, start).map(paint).join('') });
    for (const cell of cells.slice(start, end)) {
      column += cell.width;
      // Shells take a right-hand prompt away before the line reaches it.
      const erase = number === 0 && column >= right ? `${CSI}K` : '';
      if (erase) right = Infinity;
      keys.push({ pressed: cell.text, echo: erase + paint(cell) });
    }
    from = rowStarts.find((at) => at >= Math.max(end, from + 1)) ?? cells.length;
  }
  return { keys, pen };
}

const looks = ({ runs = [] }: Line): string => runs.map(({ text, style }) => `${style.key}\0${text}`).join('\0');

/**
 * The keys, the last of them Enter, that take the screen from `waiting` to where `entered` is now. `typing` is the output
 * that did so. Undefined if no keys do, as when completions were listed in between.
 */
export function retype(command: string, waiting: Waiting, entered: Scroll, typing: string): Key[] | undefined {
  const { screen } = entered;
  const rows = entered.rowsFrom(waiting.top);
  if (!rows || screen.onAlternate || screen.cursor.column > 0) return undefined;
  const typed = keysFor(
    command,
    rows.flatMap((row) => screen.cells(row)),
    waiting,
    typing,
  );
  if (!typed) return undefined;
  const [before, after] = sentOnEnter(typing);
  const lines = rows.map((row) => screen.line(row, { styled: true, unwrap: true }));

  const trial = new Scroll(screen.size);
  trial.screen.write(waiting.repaint);
  const top = trial.row - (waiting.row - waiting.top);
  trial.screen.write(typed.keys.map(({ echo }) => echo).join(''));
  const height = trial.row - top + 1;
  // One more row is left when a line ends exactly at the edge.
  const filled = trial.screen.wrapPending && rows.length === height + 1 && lines.at(-1)?.text === '';
  if (rows.length > height + Number(filled) || trial.rowsFrom(top) === undefined) return undefined;
  const last = trial.screen.cursor.row;
  const same = rows
    .slice(0, height)
    .every(
      (row, at) =>
        looks(screen.line(row, { styled: true })) ===
        looks(trial.screen.line(last - height + 1 + at, { styled: true })),
    );
  const up = height > 1 ? `${CSI}${height - 1}A` : '';
  const redraw = `\r${up}${CSI}J${lines.map((line) => paintLine(line) + (line.continued ? '' : '\r\n')).join('')}`;
  const drawing = same && rows.length >= height ? '\r\n'.repeat(1 + Number(filled)) : redraw;
  const echo = penSequence(PLAIN, typed.pen) + before + drawing + after + penSequence(screen.pen, PLAIN);
  return [...typed.keys, { pressed: '\r', echo }];
}
