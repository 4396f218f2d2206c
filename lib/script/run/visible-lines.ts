// The screen as lines to match, with wrapped rows joined.
import type { Screen } from '../../screen/screen.js';

export interface VisibleLine {
  readonly text: string;
  /** Only on the cursor's line: its text up to the cursor, with the spaces that end a prompt. */
  readonly toCursor?: string;
}

function rowToCursor(screen: Screen): string {
  const { row, column } = screen.cursor;
  const end = column + Number(screen.wrapPending);
  return screen
    .cells(row)
    .filter((cell) => cell.column < end)
    .map(({ text }) => text)
    .join('');
}

export function visibleLines(screen: Screen): VisibleLine[] {
  const lines: VisibleLine[] = [];
  let text = '';
  let toCursor: string | undefined;
  for (let row = 0; row < screen.size.rows; row++) {
    const line = screen.line(row, { styled: false, unwrap: true });
    if (row === screen.cursor.row) toCursor = text + rowToCursor(screen);
    text += line.text;
    if (line.continued) continue;
    lines.push({ text, toCursor });
    text = '';
    toCursor = undefined;
  }
  return lines;
}
