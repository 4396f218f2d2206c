// `read -s` prints no line feed, so the shell's next prompt stands where a password would. This tells the two apart.
import { literal } from '../match/pattern.js';
import { readable } from '../match/readable.js';

/** A row that asks for a secret and shows none. */
export const PASSWORD_PROMPT = /(?:\b|_)(?:pass(?:word|phrase)|pin|token|secret|key)\b.*: ?$/i;

/** A line editor turns bracketed paste on, and a shell may mark its prompt. */
const EDITOR_STARTS = /\x1b\[\?2004h|\x1b\][16]33;A/;
const PROMPT_END = /[$#%>❯➜λ»→] +$/;

const MAX_KEPT = 32;

export class SilentPrompts {
  /** The end of the password prompt at which the cursor has waited, until text follows it. */
  private asked: string | undefined;
  private editing = false;
  private readonly sources = new Set<string>();
  private pattern: RegExp | undefined;

  /** The output has paused, with the cursor on this row. */
  waitedAt(row: string): void {
    this.asked = PASSWORD_PROMPT.test(row) ? row.trimEnd().slice(-20, -1) : undefined;
    this.editing = false;
  }

  /** Takes each output event. An echoed password comes key by key, or with no prompt's sign and space after it. */
  notice(output: string): void {
    if (this.asked === undefined) return;
    this.editing ||= EDITOR_STARTS.test(output);
    const { text } = readable(output, 0).text;
    const [word] = /\S{1,200}/.exec(text) ?? [];
    if (word === undefined) return;
    if (PROMPT_END.test(text) || (this.editing && text.endsWith(' '))) this.add(this.asked, word);
    this.asked = undefined;
  }

  /** The text with a line feed for each colon that a shell's prompt followed. */
  parted(text: string): string {
    return this.pattern ? text.replace(this.pattern, '\n') : text;
  }

  private add(asked: string, word: string): void {
    this.sources.add(String.raw`(?<=${literal(asked)}:)(?= ?${literal(word)}(?!\S))`);
    if (this.sources.size > MAX_KEPT) this.sources.delete([...this.sources][0] ?? '');
    this.pattern = new RegExp(`:(?:${[...this.sources].join('|')})`, 'gu');
  }
}
