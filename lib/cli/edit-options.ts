// Options that several editing commands share.
import { flag, operand, text } from './command.js';

export const regexOperand = operand('REGEX', text, "a regular expression, as in Python's re");

export const fixedFlag = flag('take REGEX as a plain string', 'F');

export const repaintFlag = flag('rebuild the screen at each seam, so that what follows looks as it did');

export const textOptions = {
  'line-break': flag('add CR LF to TEXT', 'b'),
  escapes: flag('read \\e, \\n, \\x1b and the like in TEXT'),
};
