// What xterm sends for the mouse (ctlseqs, "Mouse Tracking").
import { CSI } from './escapes.js';
import type { MouseModes } from './terminal-modes.js';

export const MOUSE_BUTTONS = { left: 0, middle: 1, right: 2, wheelUp: 64, wheelDown: 65 };

export type MouseButton = keyof typeof MOUSE_BUTTONS;

/** Counted from 0. */
export interface CellPlace {
  readonly column: number;
  readonly row: number;
}

const PRESSES_ONLY = 9;
const UTF8 = 1005;
const SGR = 1006;
const URXVT = 1015;

/** The older encodings do not say which button was released, and add this to each number to make it printable. */
const RELEASED = 3;
const PRINTABLE = 32;

function report(encoding: number | undefined, button: number, place: CellPlace, down: boolean): Buffer | undefined {
  const x = place.column + 1;
  const y = place.row + 1;
  if (encoding === SGR) return Buffer.from(`${CSI}<${button};${x};${y}${down ? 'M' : 'm'}`);
  const code = (down ? button : RELEASED) + PRINTABLE;
  if (encoding === URXVT) return Buffer.from(`${CSI}${code};${x};${y}M`);
  const text = `${CSI}M${String.fromCharCode(code, x + PRINTABLE, y + PRINTABLE)}`;
  if (encoding === UTF8) return Buffer.from(text);
  return encoding === undefined && Math.max(x, y) + PRINTABLE <= 0xff ? Buffer.from(text, 'latin1') : undefined;
}

/** A press and its release. Undefined if the encoding cannot say the cell: it counts pixels, or has no such numbers. */
export function mouseReports(
  { tracking, encoding }: MouseModes,
  button: MouseButton,
  place: CellPlace,
): Buffer[] | undefined {
  const steps = tracking === PRESSES_ONLY || button.startsWith('wheel') ? [true] : [true, false];
  const reports = steps.flatMap((down) => report(encoding, MOUSE_BUTTONS[button], place, down) ?? []);
  return reports.length > 0 ? reports : undefined;
}
