// Marks the secrets in recorded input. Keys are followed as a line editor would, so that corrections do not hide one.
import { TracedText } from '../match/traced-text.js';
import { keyName, splitKeys } from '../screen/keys.js';
import type { Micros } from '../stream/time.js';
import type { Finder } from './finder.js';
import { Marker } from './marker.js';
import type { Marks } from './marks.js';
import type { Secret } from './secret.js';
import { SilentLines } from './silent-lines.js';
import { PASSWORD_PROMPT } from './silent-prompts.js';

/** A longer line is searched in parts. */
const MAX_LINE = 8192;

/** The output as it stands when a key comes. */
interface Shown {
  readonly length: number;
  readonly cursorLine: string;
  readonly onAlternate: boolean;
}

interface Key {
  readonly text: string;
  readonly origin: number;
}

export class InputMarker {
  /** How much input there has been. */
  length = 0;
  readonly silent: SilentLines;
  private readonly marker: Marker;
  /** The time, the cursor's row and the amount of output before the line's first key. */
  private start = { time: 0, prompt: '', output: 0 };
  /** The amount of output when the line before ended. With none since, this line is typed ahead and echoed later. */
  private outputAtEnd = -1;
  private line: Key[] = [];
  private cursor = 0;
  /** The lines just before this one, which may be of the same paste. */
  private earlier: Key[][] = [];

  constructor(
    private readonly finder: Finder,
    readonly marks: Marks,
    report: (secret: Secret) => void,
  ) {
    this.marker = new Marker(finder, marks, report);
    this.silent = new SilentLines(finder);
  }

  write(input: string, time: Micros, shown: Shown): void {
    // A shell may wait for the terminal's answer before it echoes.
    if (!input.startsWith('\x1b')) this.silent.settle();
    const prompt = shown.cursorLine.trimEnd();
    for (const key of splitKeys(input)) {
      if (this.line.length === 0) this.start = { time, prompt, output: shown.length };
      if (/^[^\x00-\x1f\x7f]/.test(key)) this.type(key);
      else this.act(key, time, shown);
      this.length += key.length;
    }
    this.look(true);
  }

  end(): void {
    this.silent.settle();
    this.look(false);
  }

  private type(text: string): void {
    this.line.splice(this.cursor, 0, { text, origin: this.length });
    this.cursor++;
    if (this.line.length > MAX_LINE) this.endLine();
  }

  private act(key: string, time: Micros, shown: Shown): void {
    const name = key === '\b' ? 'Backspace' : keyName(key);
    const { line, cursor } = this;
    const moves: Record<string, number | undefined> = {
      Left: cursor - 1,
      Right: cursor + 1,
      Home: 0,
      'Ctrl-A': 0,
      End: Infinity,
      'Ctrl-E': Infinity,
    };
    // The terminal's answers, and the brackets of a paste, are no keys.
    if (name === undefined) return;
    if (name === 'Backspace' || name === 'Delete') {
      this.look(true);
      this.cursor = name === 'Delete' ? cursor : Math.max(0, cursor - 1);
      line.splice(this.cursor, name === 'Delete' ? 1 : cursor - this.cursor);
    } else if (moves[name] === undefined) {
      if (name === 'Enter' && this.finder.findsCredentials) this.enter(time, shown);
      this.outputAtEnd = shown.length;
      this.endLine();
    } else {
      this.cursor = Math.max(0, Math.min(line.length, moves[name]));
    }
  }

  private enter(time: Micros, { length, cursorLine, onAlternate }: Shown): void {
    const { prompt, output } = this.start;
    const onlyStars = cursorLine.startsWith(prompt) && /^[ *•]*$/.test(cursorLine.slice(prompt.length));
    if (onlyStars && PASSWORD_PROMPT.test(prompt)) this.markPassword();
    else if (length === output && output !== this.outputAtEnd && !onAlternate)
      this.silent.entered(this.line.map(({ text }) => text).join(''), time - this.start.time);
  }

  private markPassword(): void {
    const text = new TracedText();
    for (const key of this.line) text.addFrom(key.text, key.origin);
    if (!this.finder.isExempt(text.text))
      this.marker.mark(text, { rule: 'prompted-password', start: 0, end: text.text.length, secretStart: 0 });
  }

  private endLine(): void {
    if (this.line.length === 0) return;
    this.look(false);
    this.earlier = [...this.earlier.slice(-2), this.line];
    this.line = [];
    this.cursor = 0;
  }

  private look(typing: boolean): void {
    const text = new TracedText();
    for (const line of [...this.earlier, this.line]) {
      const start = text.text.length;
      const origins = line.flatMap((key) => (key.text.length > 1 ? [key.origin, -1] : key.origin));
      text.add(line.map((key) => key.text).join(''), (offset) => origins[offset] ?? -1);
      text.add('\n');
      if (typing && line === this.line)
        text.cursor = line.slice(0, this.cursor).reduce((sum, key) => sum + key.text.length, start);
    }
    this.marker.look([text]);
    this.marker.exposed.clear();
  }
}
