// Follows the command that was entered last: whether it still runs, and which lines of the screen are its own.
import type { Driver } from '../../pty/driver.js';
import type { CommandLog } from '../../record/hooks/command-log.js';
import { type VisibleLine, visibleLines } from './visible-lines.js';

/** How long a command must have been silent to count as finished, and a screen as settled. */
export const FINISHED_MS = 30;

export class EnteredCommand {
  /** Whether Enter has been pressed at all. */
  exists = false;
  /** How the lines start that were entered at the shell's last prompt. What follows the cursor may be a suggestion. */
  private shellLines: string[] = [];
  /** The same for a line that was entered into a program, or into a shell that does not report. */
  private programLine = '';
  /** Every line that has been entered at a prompt. */
  private readonly earlierLines = new Set<string>();
  private promptsBefore = 0;

  constructor(
    private readonly driver: Driver,
    private readonly log: CommandLog,
  ) {}

  /** To be called just before Enter is pressed. */
  noteEnter(): void {
    const { log, driver } = this;
    this.exists = true;
    if (driver.screen.onAlternate) return;
    const line = visibleLines(driver.screen).find(({ toCursor }) => toCursor !== undefined);
    const start = line?.toCursor?.trimEnd() ?? '';
    this.programLine = log.atPrompt ? '' : start;
    if (!log.atPrompt) return;
    if (log.prompts > this.promptsBefore) this.shellLines = [];
    this.promptsBefore = log.prompts;
    if (start !== '') this.shellLines.push(start);
    this.earlierLines.add(start);
  }

  /** Whether the shell's prompt is back. */
  get hasEnded(): boolean {
    const { log, driver } = this;
    if (driver.ended) return true;
    if (log.heard) return this.isPromptBack && driver.isSettled();
    return driver.wantsInput(FINISHED_MS) && driver.activity().alone;
  }

  /** The screen's lines, with the command's own made blank while it runs. With `always`, so are those of all commands. */
  otherLines(always: boolean): VisibleLine[] {
    const { driver, programLine } = this;
    const lines = visibleLines(driver.screen);
    const hidesShellLines = always || !(this.isPromptBack || driver.ended);
    const hidesProgramLine = programLine !== '' && (always || !driver.wantsInput(FINISHED_MS));
    // With no prompt before it, the program's answer may start in the same way.
    const own = hidesProgramLine ? lines.findIndex(({ text }) => text.startsWith(programLine)) : -1;
    return lines.map((line, at) =>
      at === own || (always && this.earlierLines.has(line.text)) || (hidesShellLines && this.isShellLine(line.text))
        ? { text: '' }
        : line,
    );
  }

  isShellLine(text: string): boolean {
    return this.shellLines.some((start) => text.startsWith(start));
  }

  private get isPromptBack(): boolean {
    return this.log.atPrompt && this.log.prompts > this.promptsBefore;
  }
}
