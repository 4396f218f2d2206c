// The rows that a line of narrow characters takes, as the emulator's cells would give them.
import { FIRST_FINAL } from './plain-lines.js';
import { DEFAULT_COLOUR, type Line, type Pen, type Run, showsWhenBlank } from './style.js';

/** Whether erasing and scrolling with a pen leave a colour in the cells. */
export const fills = ({ style }: Pen): boolean => style.background !== DEFAULT_COLOUR;

/** The runs of a line, and the pen after it. Undefined if a background colour may fill cells that hold no text. */
export function runsOf(coloured: string, first: Pen, wraps: boolean): { runs: Run[]; pen: Pen } | undefined {
  const runs: Run[] = [];
  let pen = first;
  if (fills(pen)) return undefined;
  for (let at = 0; at < coloured.length;) {
    const escape = coloured.indexOf('\x1b', at);
    const end = escape < 0 ? coloured.length : escape;
    if (end > at) {
      const { style } = pen;
      const before = runs.length > 0 && runs[runs.length - 1]?.style.key === style.key ? (runs.pop()?.text ?? '') : '';
      runs.push({ text: before + coloured.slice(at, end), style });
    }
    if (escape < 0) break;
    at = escape + 2;
    while (coloured.charCodeAt(at) < FIRST_FINAL) at++;
    const erases = coloured[at++] === 'K';
    if (!erases) pen = pen.after(coloured, escape, at);
    if ((erases || wraps) && fills(pen)) return undefined;
  }
  return fills(pen) ? undefined : { runs, pen };
}

/** The runs of the row that starts at `start`. Spaces after its text, of some `width`, count only if they show. */
function runsOfRow(runs: readonly Run[], start: number, cols: number, width: number): Run[] {
  const within = (end: number): Run[] => {
    let at = 0;
    return runs.flatMap(({ text, style }) => {
      const part = text.slice(Math.max(0, start - at), Math.max(0, end - at));
      at += text.length;
      return part === '' ? [] : [{ text: part, style }];
    });
  };
  let column = 0;
  let shown = width;
  for (const { text, style } of within(start + cols)) {
    column += text.length;
    if (showsWhenBlank(style)) shown = Math.max(shown, column);
  }
  return within(start + shown);
}

/** The row of a line that starts at the index `start`. */
export function rowOf(line: string, runs: Run[] | undefined, start: number, cols: number, unwrap: boolean): Line {
  const continued = unwrap && start + cols < line.length;
  const row = line.length <= cols ? line : line.slice(start, start + cols);
  const text = continued || !row.endsWith(' ') ? row : row.trimEnd();
  const isWhole = text.length === line.length;
  return { text, runs: isWhole ? runs : runs && runsOfRow(runs, start, cols, text.length), continued, time: undefined };
}
