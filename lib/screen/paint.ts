import { CSI } from './escapes.js';
import { penSequence } from './sgr.js';
import { type Line, PLAIN } from './style.js';
import { widthOf } from './width.js';

/** Puts a screen inside a taller one, starting at row `top`. Origin mode then stays off, and margins are always set. */
export interface Inset {
  readonly top: number;
}

export const moveTo = (column: number, row: number): string => `${CSI}${row + 1};${column + 1}H`;

/** Output that draws a styled line at the cursor, from a plain pen and back to one, padded with spaces to `width`. */
export function paintLine({ runs = [] }: Line, width = 0): string {
  let output = '';
  let pen = PLAIN;
  let used = 0;
  for (const { text, style } of runs) {
    output += penSequence(style, pen) + text;
    pen = style;
    used += widthOf(text);
  }
  return output + penSequence(PLAIN, pen) + ' '.repeat(Math.max(0, width - used));
}
