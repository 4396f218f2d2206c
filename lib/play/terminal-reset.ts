import { CSI } from '../screen/escapes.js';
import { TerminalModes } from '../screen/terminal-modes.js';

const SAVE_TITLE = `${CSI}22;0t`;

/** Notes what played output does to a terminal, to undo just that afterwards. */
export class TerminalReset {
  private readonly modes = new TerminalModes();
  private midLine = false;

  /** Takes output that holds whole sequences. Returns what must be written before it. */
  note(text: string): string {
    const hadTitle = this.modes.touched('title');
    this.modes.read(text);
    const tail = text.slice(-200).replace(/\x1b\[[ -?]*[@-~]|\x1b[ -/]*[0-~]|\r/g, '');
    if (tail !== '') this.midLine = !tail.endsWith('\n');
    return !hadTitle && this.modes.touched('title') ? SAVE_TITLE : '';
  }

  /** The output that leaves the terminal fit for a prompt. */
  undo(): string {
    return this.modes.undo() + (this.midLine ? '\r\n' : '');
  }
}
