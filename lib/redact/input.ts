// Marks the secrets in recorded input. Keys are followed as a line editor would, so that corrections do not hide one.
import { TracedText } from '../match/traced-text.js';
import { keyName, splitKeys } from '../screen/keys.js';
import type { Finder } from './finder.js';
import { Marker } from './marker.js';
import type { Marks } from './marks.js';
import type { Secret } from './secret.js';

/** A longer line is searched in parts. */
const MAX_LINE = 8192;

/** A prompt that echoes nothing, or only stars. */
const PASSWORD_PROMPT = /\b(?:pass(?:word|phrase)|pin|token|secret|key)\b.*: ?[*•]*$/i;

interface Key {
  readonly text: string;
  readonly origin: number;
}

export class InputMarker {
  /** How much input there has been. */
  length = 0;
  private readonly marker: Marker;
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
  }

  /** `prompt` is the row that the screen's cursor is on. */
  write(input: string, prompt: string): void {
    for (const key of splitKeys(input)) {
      if (/^[^\x00-\x1f\x7f]/.test(key)) this.type(key);
      else this.act(key, prompt);
      this.length += key.length;
    }
    this.look(true);
  }

  end(): void {
    this.look(false);
  }

  private type(text: string): void {
    this.line.splice(this.cursor, 0, { text, origin: this.length });
    this.cursor++;
    if (this.line.length > MAX_LINE) this.endLine();
  }

  private act(key: string, prompt: string): void {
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
      if (name === 'Enter' && this.finder.findsCredentials && PASSWORD_PROMPT.test(prompt)) this.markPassword();
      this.endLine();
    } else {
      this.cursor = Math.max(0, Math.min(line.length, moves[name]));
    }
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
