// Follows one line at a prompt on the screen, to tell the prompt from what is typed.
import { isIncomplete } from './command-shapes.js';
import { CONTINUATION_PROMPT, endsInSign, possiblePromptOf, shellPromptOf } from './prompt-shapes.js';
import type { Row, ShellScreen } from './shell-screen.js';
import type { Point } from './turn.js';

export interface Reading {
  /** The prompt's part of the row on which the line starts. */
  readonly prompt: string;
  readonly text: string;
  /** Where in the output the text's first character stood, or -1. */
  readonly textOrigin: number;
}

export interface PromptKnowledge {
  /** The user's own pattern for prompts. */
  readonly pattern: RegExp | undefined;
  /** Those of earlier turns, the latest first. */
  readonly known: readonly string[];
}

const MAX_REDRAWN_PROMPTS = 8;

const firstOrigin = (row: Row): number => row.origins.find((origin) => origin >= 0) ?? -1;

/** The prompt with which a row starts, by the user's pattern, or else by earlier prompts and the usual shapes. */
export function promptOf(text: string, { pattern, known }: PromptKnowledge): string | undefined {
  if (pattern) {
    const found = pattern.exec(text);
    return found?.[0] ? text.slice(0, found.index + found[0].length) : undefined;
  }
  const earlier = known.find((prompt) => text.startsWith(prompt));
  return earlier !== undefined && endsInSign(earlier) ? earlier : (shellPromptOf(text) ?? earlier);
}

export class TypedLine {
  /** Where the cursor first waited after the prompt. */
  typing: Point | undefined;
  /** How often the line was seen to have changed. */
  changes = 0;
  /** The forms that the prompt has taken, the latest first. */
  private prompts: string[] = [];
  private promptOrigin = -1;
  /** The prompt is longer than a row. */
  private promptWraps = false;
  /** The cursor has waited after the prompt, so what comes next is no more of it. */
  private settled = false;
  /** What stood between the prompt and the cursor at the last look. */
  private typed = '';

  /** `since` is an offset before which nothing of the prompt's last row was printed. */
  constructor(
    private readonly view: ShellScreen,
    private readonly knowledge: PromptKnowledge,
    readonly since: number,
  ) {}

  get prompt(): string | undefined {
    return this.prompts[0];
  }

  /** What had been typed at the last look. It ends at the cursor, so it holds no suggestion. */
  get soFar(): string {
    return this.typed.trim();
  }

  /** The line as it was at the last look. */
  get lastSeen(): Reading {
    return { prompt: this.prompt ?? '', text: this.soFar, textOrigin: -1 };
  }

  /** The line editor has started, after its prompt. */
  ready(now: Point): void {
    this.settled = false;
    if (this.prompt === undefined) this.endPrompt(now);
    else this.look(now, false);
  }

  /** Takes all that is before the cursor for the prompt, because the shell says so. */
  endPrompt(now: Point): void {
    const row = this.view.row();
    if (this.knowledge.pattern) return this.look(now, true);
    this.addPrompt(row, row.text.slice(0, row.cursor));
    if (this.changes === 0) this.typing = now;
  }

  /** Looks at the screen between two moments of output. `waited` says that the pause is too long for a split write. */
  look(now: Point, waited: boolean): void {
    const row = this.view.row();
    const before = row.text.slice(0, row.cursor);
    if (before.trim() === '') return;
    if (this.prompt === undefined) this.findPrompt(row, before, waited);
    else if (firstOrigin(row) > this.promptOrigin && !row.wrapped) this.followRedraw(row, before);
    // A script may type its prompt too, and then the space comes late.
    if (this.changes === 0 && this.prompt?.endsWith(' ') === false && before === `${this.prompt} `)
      this.addPrompt(row, before);
    const prompt = this.prompts.find((form) => before.startsWith(form));
    if (prompt === undefined) return;
    const typed = before.slice(prompt.length);
    if (typed !== this.typed) this.changes++;
    this.typed = typed;
    if (this.changes === 0 && !this.settled) this.typing = now;
    this.settled ||= waited;
  }

  /** The line that ends on row `last`. */
  read(last: number): Reading | undefined {
    const rows: Row[] = [];
    for (const row of this.view.upwards(last, this.since)) {
      rows.unshift(row);
      const prompt =
        row.wrapped && !this.promptWraps ? undefined : this.prompts.find((form) => row.text.startsWith(form));
      if (prompt !== undefined) return this.reading(rows, this.withoutDoubt(prompt, row));
    }
    // The prompt was never seen alone, or has been replaced by a shorter one.
    for (const guess of [(text: string) => this.promptBeforeTyped(text), (text: string) => this.guess(text)]) {
      for (const [index, row] of rows.entries()) {
        const prompt = row.wrapped && index > 0 ? undefined : guess(row.text);
        if (prompt !== undefined) return this.reading(rows.slice(index), prompt);
      }
    }
    return undefined;
  }

  /** A prompt that was first seen before its space had come takes that space in. */
  private withoutDoubt(prompt: string, row: Row): string {
    return !prompt.endsWith(' ') && row.text[prompt.length] === ' ' && !this.typing ? `${prompt} ` : prompt;
  }

  private guess(text: string): string | undefined {
    return promptOf(text, this.knowledge) ?? (this.knowledge.pattern ? undefined : possiblePromptOf(text));
  }

  private promptBeforeTyped(text: string): string | undefined {
    const at = this.soFar === '' || this.knowledge.pattern ? -1 : text.indexOf(` ${this.soFar}`);
    return at < 0 ? undefined : text.slice(0, at + 1);
  }

  private findPrompt(row: Row, before: string, waited: boolean): void {
    if (row.wrapped && !endsInSign(before)) return;
    // A script's first key often comes with its prompt.
    const beforeKey = !this.knowledge.pattern && / \S$/.test(before) ? possiblePromptOf(before) : undefined;
    const start = promptOf(before, this.knowledge) ?? (beforeKey?.length === before.length - 1 ? beforeKey : undefined);
    const whole = !this.knowledge.pattern && (before.endsWith(' ') || (waited && endsInSign(before)));
    const sure = start !== undefined && (!whole || (endsInSign(start) && !endsInSign(before)));
    if (sure) this.addPrompt(row, start);
    else if (whole) this.addPrompt(row, before);
  }

  /** Themes draw the prompt again when they have learnt more, around whatever has been typed by then. */
  private followRedraw(row: Row, before: string): void {
    const prompt = before.slice(0, before.length - this.typed.length);
    if (this.knowledge.pattern) this.findPrompt(row, before, false);
    else if (before.endsWith(this.typed) && /\S +$/.test(prompt)) this.addPrompt(row, prompt);
    this.promptOrigin = firstOrigin(row);
  }

  private addPrompt(row: Row, prompt: string): void {
    this.prompts = [prompt, ...this.prompts.filter((form) => form !== prompt)].slice(0, MAX_REDRAWN_PROMPTS);
    this.promptOrigin = firstOrigin(row);
    this.promptWraps = row.wrapped;
    this.settled = false;
  }

  private reading(rows: readonly Row[], prompt: string): Reading | undefined {
    const [first] = rows;
    if (!first) return undefined;
    const lines: string[] = [];
    let full = false;
    for (const [index, row] of rows.entries()) {
      const whole = index === 0 ? row.text.slice(prompt.length) : row.text;
      const text = index === 0 && !rows[1]?.wrapped ? withoutRightPrompt(row, prompt.length) : whole;
      if (index > 0 && (row.wrapped || full)) lines.push(`${lines.pop() ?? ''}${text}`);
      else lines.push(index === 0 ? text : withoutMargin(row, prompt.length, lines));
      full = text === whole && (row.origins.at(-1) ?? -1) >= 0 && !text.endsWith('  ');
      // A wide character that did not fit has left the last cell empty.
      if (rows[index + 1]?.wrapped && row.origins.at(-1) === -1) lines.push((lines.pop() ?? '').replace(/ $/, ''));
    }
    return {
      prompt,
      text: lines
        .map((line) => line.trimEnd())
        .join('\n')
        .trimEnd(),

      textOrigin: first.origins[prompt.length] ?? -1,
    };
  }
}

/** A right-hand prompt ends at the edge, and is set off by a wide gap or by cells that the cursor jumped over. */
function withoutRightPrompt(row: Row, from: number): string {
  const text = row.text.slice(from);
  if (text.length - text.trimEnd().length > 2) return text;
  for (const gap of text.trimEnd().matchAll(/ +/g)) {
    const end = from + gap.index + gap[0].length;
    if (gap[0].length >= 8 || row.origins[end - 1] === -1) return text.slice(0, gap.index);
  }
  return text;
}

/** A further line of a command follows a prompt of its own, or in fish is indented as far as the first. */
function withoutMargin(row: Row, indent: number, lines: readonly string[]): string {
  if (row.origins[0] === -1 && row.text.slice(0, indent).trim() === '') return row.text.slice(indent);
  const above = lines.map((line) => line.trimEnd()).join('\n');
  return isIncomplete(above) ? row.text.replace(CONTINUATION_PROMPT, '') : row.text;
}
