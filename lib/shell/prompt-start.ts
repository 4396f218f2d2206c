// Looks back from a prompt for the place at which the shell began to prepare for it.
import { isUpperRow } from './prompt-shapes.js';
import { printed, type RecentOutput } from './recent-output.js';

const PEN = String.raw`(?:\x1b\[[\d;:]*m|\x1b\(B|\x0f)`;

/** zsh and fish get to a fresh row by printing a sign and a row's worth of spaces, and then erasing them. */
const FRESH_ROW = new RegExp(
  [
    String.raw`(?:\x1b\[\?7l)?(?:\x1b\[[1237]m|\x1b\[38;5;\d+m){0,3}[%#⏎¶]${PEN}{0,8} {9,}(?:\x1b\[\?7h)?\r(?:[⏎¶]? ?\r|${PEN}{0,8}\x1b\[K)`,
    // The sign can be turned off.
    String.raw`(?<! ) {20,}\r ?\r(?!\n)`,
  ].join('|'),
  'g',
);

/** That part of a prompt, whose sign shows that the output before it did not end its line. */
export const freshRowIn = (prompt: string): string | undefined => prompt.match(FRESH_ROW)?.[0];

/** zsh puts the pen back and erases all below before it draws a prompt. */
const ZSH_PROMPT = /\r?\x1b\[0?m\x1b\[2[37]m\x1b\[24m\x1b\[J/g;

/** Titles, directories, marks other than those of a command's start and end, and the line editor's modes. */
const PREPARING = String.raw`\x1b\](?:[0127]|1337(?!;File)|[16]33(?!;[CDE]));[^\x07\x1b]{0,2048}(?:\x07|\x1b\\)|\x1bk[^\x1b]{0,256}\x1b\\|\x1b\[\?(?:2004|1034)h`;
const HARMLESS = String.raw`${PEN}|\r|\x1b\[\d? q|\x1b\[[>=][\d;]*[mu]|\x1b=`;
const LAST_SEQUENCE = new RegExp(`$(?<=(${PREPARING})|(${HARMLESS}))`, 'y');

/** A pen that is put back belongs to the output before. One that is picked up belongs to the prompt. */
const PROMPT_PEN = /^\x1b\[(?!(?:0*|39|49|2\d)m)[\d;:]*m$/;

const MAX_PROMPT_ROWS = 6;

/** The last match among the rows that a prompt which ends at `end` could take. */
function lastInReach(
  recent: RecentOutput,
  floor: number,
  end: number,
  pattern: RegExp,
  hint: string,
): number | undefined {
  const text = recent.between(floor, end);
  let from = text.length;
  for (let rows = 0; rows < MAX_PROMPT_ROWS && from > 0; rows++) from = Math.max(0, text.lastIndexOf('\n', from - 1));
  const rows = text.slice(from);
  const last = rows.includes(hint) ? [...rows.matchAll(pattern)].at(-1) : undefined;
  return last && end - rows.length + last.index;
}

/** Where the last of zsh's or fish's moves to a fresh row starts, if no more than a prompt has come since. */
export const freshRowStart = (recent: RecentOutput, floor: number, end: number): number | undefined =>
  lastInReach(recent, floor, end, FRESH_ROW, '         \r') ?? lastInReach(recent, floor, end, FRESH_ROW, '\x1b[?7h\r');

const zshStart = (recent: RecentOutput, floor: number, end: number): number | undefined =>
  lastInReach(recent, floor, end, ZSH_PROMPT, '\x1b[24m\x1b[J');

function preparationStart(recent: RecentOutput, floor: number, end: number): number {
  let text = recent.between(floor, end);
  const base = end - text.length;
  let start = end;
  for (;;) {
    LAST_SEQUENCE.lastIndex = text.length;
    const [, preparing, harmless] = LAST_SEQUENCE.exec(text) ?? [];
    const sequence = preparing ?? harmless;
    if (sequence === undefined) return start;
    text = text.slice(0, -sequence.length);
    if (preparing !== undefined || PROMPT_PEN.test(sequence)) start = base + text.length;
  }
}

/** The start of the row above, and of a blank one above that, if they came with the prompt and look like part of it. */
function upperRowStart(recent: RecentOutput, floor: number, end: number): number {
  const [own = '', above = '', blank, ...others] = recent.between(floor, end).split('\n').reverse();
  if (!isUpperRow(printed(above))) return end;
  const lineStart = end - own.length - above.length - 1;
  // What clears the screen is the command's.
  const start = lineStart + (/^.*\x1b\[[23]?J/s.exec(above)?.[0].length ?? 0);
  const withPrompt = (offset: number): boolean => recent.pointAt(end).time - recent.pointAt(offset).time < 2000;
  if (!withPrompt(start)) return end;
  if (start > lineStart || blank === undefined || printed(blank) !== '') return start;
  const blankStart = start - (/\r*$/.exec(blank)?.[0].length ?? 0) - 1;
  return others.length === 0 || withPrompt(blankStart) ? blankStart : start;
}

/**
 * Where a prompt with no move to a fresh row starts, which is not before `floor`. `first` is the earliest that is known to be part of it: either a
 * sequence that announces it, or the first character of its last row.
 */
export function promptStart(recent: RecentOutput, floor: number, first: number, announced: boolean): number {
  const start = announced ? first : (zshStart(recent, floor, first) ?? upperRowStart(recent, floor, first));
  return Math.max(floor, preparationStart(recent, floor, start));
}
