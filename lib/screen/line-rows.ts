// The rows that a line of narrow characters takes, as the emulator's cells would give them.
import { DEFAULT_COLOUR, type Line, type Pen, type Run, showsWhenBlank } from './style.js';

/** The first of the characters that end a sequence. */
const FIRST_FINAL = 0x40;

/** The row of a line that starts at the index `start`. */
export function rowOf(text: string, start: number, cols: number, unwrap: boolean): Line {
  const continued = unwrap && start + cols < text.length;
  const row = text.length <= cols ? text : text.slice(start, start + cols);
  return { text: continued || !row.endsWith(' ') ? row : row.trimEnd(), runs: undefined, continued, time: undefined };
}

/** The runs of a line, and the pen after it. Undefined if a background colour may fill cells that hold no text. */
export function runsOf(coloured: string, first: Pen, wraps: boolean): { runs: Run[]; pen: Pen } | undefined {
  const runs: Run[] = [];
  let pen = first;
  const fills = (): boolean => pen.style.background !== DEFAULT_COLOUR;
  if (fills()) return undefined;
  for (let at = 0; at < coloured.length;) {
    const escape = coloured.indexOf('\x1b', at);
    const end = escape < 0 ? coloured.length : escape;
    if (end > at) {
      const { style } = pen;
      const before = runs.at(-1)?.style.key === style.key ? (runs.pop()?.text ?? '') : '';
      runs.push({ text: before + coloured.slice(at, end), style });
    }
    if (escape < 0) break;
    at = escape + 2;
    while (coloured.charCodeAt(at) < FIRST_FINAL) at++;
    const erases = coloured[at++] === 'K';
    if (!erases) pen = pen.after(coloured.slice(escape, at));
    if ((erases || wraps) && fills()) return undefined;
  }
  return fills() ? undefined : { runs, pen };
}

/** Gives a row its part of a line's runs, from the column `start` on. Spaces after its text count only if they show. */
export function withRuns(row: Line, runs: readonly Run[], start: number, cols: number): Line {
  const own: Run[] = [];
  let shown = row.text.length;
  let column = -start;
  for (const run of runs) {
    const end = column + run.text.length;
    if (end > 0 && column < cols) {
      own.push(
        column >= 0 && end <= cols
          ? run
          : { text: run.text.slice(Math.max(0, -column), cols - column), style: run.style },
      );
      if (end > shown && showsWhenBlank(run.style)) shown = Math.min(end, cols);
    }
    column = end;
  }
  for (let excess = Math.min(column, cols) - shown; excess > 0;) {
    const { text, style } = own.pop() as Run;
    if (text.length > excess) own.push({ text: text.slice(0, -excess), style });
    excess -= text.length;
  }
  return { text: row.text, runs: own, continued: row.continued, time: undefined };
}
