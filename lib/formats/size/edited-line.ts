// Finds the widths at which readline's moves over a wrapped line make sense, by trying each.
import { FAR_COLS, MIN_COLS } from './bounds.js';

export type Action = 'text' | 'forward' | 'back' | 'up' | 'return' | 'feed' | 'erase' | 'shift';

interface Step {
  readonly action: Action;
  count: number;
  /** The end of the text. */
  tail: string;
}

/** Only the start of a longer edit is tried. */
const MAX_STEPS = 300;

/** So many characters tell that a text is written again. */
const TAIL_LENGTH = 8;

/** A habit that one width alone can show counts for more than a likely place. */
const SURE = 2;
const LIKELY = 1;

/** How readline goes on after an erase when it wipes the rows below, up to its way back. */
const WIPES_NEXT_ROW: readonly Action[] = ['return', 'feed', 'return', 'erase'];

const isSideways = (step: Step | undefined): boolean => step?.action === 'forward' || step?.action === 'back';

/** How many of readline's habits the steps show at this width, or -1 if they cannot have been meant for it. */
function score(steps: readonly Step[], cols: number, promptWidth: number): number {
  let points = 0;
  let row = 0;
  let col = 0;
  let erasedAt = -1;
  let lastText = { tail: '', end: 0 };
  for (const [at, { action, count, tail }] of steps.entries()) {
    const next = steps[at + 1];
    if (action === 'text') {
      const wraps = Math.max(0, Math.ceil((col + count) / cols) - 1);
      row += wraps;
      col += count - wraps * cols;
      // It gets to the next row by writing that row's first character, and then skips what has not changed.
      if (wraps > 0 && col === 1 && next?.action === 'forward') points += SURE;
      // It writes pasted text again, in place, to take the highlight off.
      const end = row * cols + col;
      if (tail.length === TAIL_LENGTH && tail === lastText.tail && end === lastText.end) points += SURE;
      lastText = { tail, end };
    } else if (action === 'forward') col += count;
    else if (action === 'back') col -= count;
    else if (action === 'up') row -= count;
    else if (action === 'feed') row += count;
    else if (action === 'return') col = 0;
    else if (action === 'erase' && col > 0) {
      erasedAt = WIPES_NEXT_ROW.every((one, index) => steps[at + 1 + index]?.action === one) ? col : -1;
    }
    if (row < 0 || col < 0 || (action === 'forward' && col >= cols)) return -1;
    if (steps[at - 1]?.action === 'up' && isSideways(steps[at])) {
      // It comes back to where it erased, steps left from a row's start to the end of the row above,
      // and most often goes up to the start of the command.
      const stepsLeft = action === 'forward' && count === cols - 1 && steps[at - 2]?.action === 'back';
      if (col === erasedAt || stepsLeft) points += SURE;
      else if (row === 0 && col === promptWidth) points += LIKELY;
      erasedAt = -1;
    }
  }
  return points;
}

export class EditedLine {
  private readonly steps: Step[] = [];
  private written = 0;
  /** The width of the prompt, or 0 if its end was not recognised. */
  promptWidth = 0;

  add(action: Action, count = 1, text = ''): void {
    const last = this.steps.at(-1);
    if (this.steps.length >= MAX_STEPS || count === 0) return;
    if (action === 'text') this.written += count;
    if (last?.action === action) {
      last.count += count;
      last.tail = (last.tail + text).slice(-TAIL_LENGTH);
    } else this.steps.push({ action, count, tail: text.slice(-TAIL_LENGTH) });
  }

  /** The widths that explain the edit best. There are none unless it moved up within a line that had wrapped. */
  widths(): number[] {
    const { steps, promptWidth } = this;
    if (score(steps, Number.MAX_SAFE_INTEGER, promptWidth) >= 0) return [];
    let best = 0;
    let widths: number[] = [];
    for (let cols = MIN_COLS; cols < Math.min(this.written, FAR_COLS); cols++) {
      const points = score(steps, cols, promptWidth);
      if (points > best) widths = [];
      best = Math.max(best, points);
      if (points === best) widths.push(cols);
    }
    return widths;
  }
}
