// Finds lines that only print, colour and scroll. Most of them need no emulator.

/** Anything but text, colours, tabs, erasing to the line's end, and CR LF. */
const NOT_PLAIN = /\x1b(?!\[[\d;:]*m|\[0?K)|\r(?!\n)|\n(?<!\r\n)|[\0-\x08\x0b\x0c\x0e-\x1a\x1c-\x1f\x7f-\x9f]/g;

const IN_PLACE = /\x1b\[[\d;:]*[mK]/g;

/** Whole lines from `start` up to `end`, of which those from `from` up to `to` can be passed over. */
export interface PlainLines {
  readonly start: number;
  readonly from: number;
  readonly to: number;
  readonly end: number;
}

/**
 * The runs of plain lines in some output that are longer than twice `margin`. With a margin of a screenful, the lines at
 * the start scroll all else off, and those at the end are all that stays.
 */
export function* plainLines(output: string, margin: number): Generator<PlainLines, undefined> {
  for (let start = 0; start < output.length;) {
    NOT_PLAIN.lastIndex = start;
    const stop = NOT_PLAIN.exec(output)?.index ?? output.length;
    const run = output.slice(start, stop);
    // The first line may end a sequence or overwrite a row.
    const first = skipLines(run, 1);
    const from = skipLines(run, margin + 1);
    let to = run.length;
    for (let count = 0; count <= margin && to > from; count++) to = run.lastIndexOf('\n', to - 2) + 1;
    if (to > from)
      yield { start: start + first, from: start + from, to: start + to, end: start + run.lastIndexOf('\n') + 1 };
    start = stop + 1;
  }
}

function skipLines(text: string, count: number): number {
  let at = 0;
  for (let left = count; left > 0 && at < text.length; left--) at = text.indexOf('\n', at) + 1 || text.length;
  return at;
}

/** Plain lines as they read. */
export const withoutColours = (lines: string): string => lines.replace(IN_PLACE, '');
