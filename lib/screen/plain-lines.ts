// Finds lines that only print, colour and scroll. Most of them need no emulator.

/** Text and tabs, up to a colour, an erasure to the line's end, or CR LF. The count bounds the backtracking stack. */
const PLAIN = /(?:[^\0-\x08\n-\x1f\x7f-\x9f]*(?:\r\n|\x1b\[(?:[\d;:]*m|0?K))){0,9999}/y;

/** The codes that plain lines are taken apart by. A sequence ends at the first final one, which is K if it erases. */
export const LF = 0x0a;
export const CR = 0x0d;
export const ESCAPE = 0x1b;
export const SPACE = 0x20;
export const FIRST_FINAL = 0x40;
export const ERASE = 0x4b;

const IN_PLACE = /\x1b\[[\d;:]*[mK]/g;
const COLOUR = /\x1b\[[\d;:]*m/g;
const RESET = /\x1b\[0*[;m]/y;

/** Whole lines from `start` up to `end`, of which those from `from` up to `to` can be passed over. */
export interface PlainLines {
  readonly start: number;
  readonly from: number;
  readonly to: number;
  readonly end: number;
}

/** Each step in reading a log asks about the same text in turn. */
let knownPlain = '';

/** Where the whole plain lines end that begin at `start`. */
function plainEnd(output: string, start: number): number {
  if (output === knownPlain) return output.length;
  let end = start;
  PLAIN.lastIndex = start;
  while (PLAIN.test(output) && PLAIN.lastIndex > end) end = PLAIN.lastIndex;
  return end === start ? start : output.lastIndexOf('\n', end - 1) + 1;
}

/** Whether some output is nothing but whole plain lines. */
export function arePlainLines(output: string): boolean {
  if (plainEnd(output, 0) < output.length) return false;
  knownPlain = output;
  return true;
}

/**
 * The runs of plain lines in some output that are longer than twice `margin`. With a margin of a screenful, the lines at
 * the start scroll all else off, and those at the end are all that stays.
 */
export function* plainLines(output: string, margin: number): Generator<PlainLines, undefined> {
  // A run starts after a line end, since the line before may end a sequence or overwrite a row.
  for (let found = output.indexOf('\r\n'); found >= 0;) {
    const start = found + 2;
    const end = plainEnd(output, start);
    let from = start;
    let to = end;
    for (let count = 0; count < margin && from < to; count++) {
      from = output.indexOf('\n', from) + 1;
      to = output.lastIndexOf('\n', to - 2) + 1;
    }
    if (from < to) yield { start, from, to, end };
    found = output.indexOf('\r\n', end);
  }
}

/** Plain lines as they read. */
export const withoutColours = (lines: string): string => (lines.includes('\x1b') ? lines.replace(IN_PLACE, '') : lines);

/** Output that does to the pen what some plain lines do. */
export function penChanges(lines: string): string {
  if (!lines.includes('\x1b')) return '';
  let reset = lines.length;
  do {
    reset = lines.lastIndexOf('\x1b', reset - 1);
    RESET.lastIndex = reset;
  } while (reset > 0 && !RESET.test(lines));
  return lines.slice(Math.max(0, reset)).match(COLOUR)?.join('') ?? '';
}
