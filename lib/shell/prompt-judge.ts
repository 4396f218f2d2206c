// Tells a shell's prompts from those of programs, and from output that only looks like one.
import type { Micros } from '../stream/time.js';
import { isIncomplete, STARTS_SHELL } from './command-shapes.js';
import type { Draft } from './draft.js';
import type { OpenTurn } from './open-turn.js';
import {
  areAlike,
  CONTINUATION_PROMPT,
  endsInSign,
  isProgramPrompt,
  isShellPrompt,
  possiblePromptOf,
} from './prompt-shapes.js';
import { printed, type RecentOutput } from './recent-output.js';
import type { TurnList } from './turn-list.js';
import type { Point } from './turn.js';
import { type PromptKnowledge, promptOf } from './typed-line.js';

/** A longer pause is not one write arriving in two parts. */
export const WAIT: Micros = 20_000;

/** A first prompt that ends in no sign is not looked for after more output than this. */
const GREETING = 64 * 1024;

const CHANGES_PROMPT = /(?:^|[;&] *)(?:cd|pushd|popd|source|\.|conda)(?: |$)|\b(?:PS1|PROMPT)=/;

/** How a command starts, as against an entry of a menu or a price. */
const COMMAND_START = /^[A-Za-z_./~(#]/;

export class PromptJudge {
  /** The command that the shell says it is running. A nested shell's turns may have followed it. */
  running: OpenTurn | undefined;
  /** A turn at a prompt of no usual shape, which counts only if that prompt comes again. */
  private doubted: OpenTurn | undefined;
  /** A line that was printed whole, which counts only if a pause follows. */
  private printedWhole: OpenTurn | undefined;
  private hasTyping = false;
  /** Where the output last waited. */
  private lastWait = 0;

  constructor(
    private readonly recent: RecentOutput,
    private readonly turns: TurnList,
    private readonly knowledge: PromptKnowledge,
    private readonly add: (turn: OpenTurn) => void,
  ) {}

  /** Whether nothing but the shell's own word can end the present command. */
  get isBusy(): boolean {
    return this.running !== undefined && !STARTS_SHELL.test(this.running.command);
  }

  /** Whether the next wait decides on a turn. */
  get needsWait(): boolean {
    return this.printedWhole !== undefined;
  }

  added(): void {
    this.doubted = undefined;
    this.printedWhole = undefined;
  }

  waited(offset: number): void {
    const { printedWhole } = this;
    this.printedWhole = undefined;
    this.lastWait = offset;
    if (printedWhole && this.textBetween(printedWhole.output.offset, offset) === '') this.add(printedWhole);
  }

  /** A quick test of the text before the cursor, which spares most output a closer look. */
  mayBePrompt(text: string): boolean {
    if (promptOf(`${text} `, this.knowledge) !== undefined) return true;
    if (this.knowledge.pattern || text.trim() === '') return false;
    const mayBeFirst = this.turns.known.length === 0 && (this.doubted !== undefined || this.lastWait < GREETING);
    return endsInSign(text) || possiblePromptOf(text) !== undefined || (mayBeFirst && text.endsWith(' '));
  }

  isShell(draft: Draft, prompt: string): boolean {
    const { pattern, known } = this.knowledge;
    if (draft.evidence === 'events') return true;
    if (pattern) return promptOf(prompt, this.knowledge) !== undefined;
    if (draft.evidence === 'marks') return !this.isBusy || this.running?.evidence !== 'events';
    if (this.isBusy) return false;
    if (draft.onFreshRow || known.includes(prompt)) return true;
    const command = this.turns.open?.command;
    const isFamiliar = known.some((other) => areAlike(prompt, other));
    // Interpreters that show a directory end their prompts in > too.
    const mayBeNew = command === undefined || STARTS_SHELL.test(command) || !/>\s*$/.test(prompt);
    if (isShellPrompt(prompt) && (mayBeNew || isFamiliar)) return true;
    if (isProgramPrompt(prompt)) return false;
    if (CHANGES_PROMPT.test(command ?? '') && endsInSign(prompt)) return true;
    return draft.evidence === 'paste' && (known.length === 0 || isFamiliar);
  }

  /** Whether a draft is a further line of the open turn's command. */
  continues(draft: Draft, prompt: string): boolean {
    const { open } = this.turns;
    if (open?.kind !== 'command' || open.confirmed || draft.evidence === 'events' || draft.onFreshRow) return false;
    if (draft.continues) return true;
    if (!this.followsAtOnce(open, draft)) return false;
    const isNew = prompt !== open.promptText;
    if (isIncomplete(open.command))
      return prompt === '> ' || (isNew && !isShellPrompt(prompt) && !areAlike(prompt, open.promptText));
    const named = CONTINUATION_PROMPT.test(prompt) && open.evidence !== 'paste' && open.evidence !== 'screen';
    return isNew && (prompt === '> ' || named) && !CHANGES_PROMPT.test(open.command);
  }

  followsAtOnce(open: OpenTurn, draft: Draft): boolean {
    const between = this.recent.between(open.output.offset, draft.start.offset);
    return !between.includes('\n') && printed(between) === '';
  }

  /** Adds a turn that only the screen tells of: now, later or never. */
  weigh(draft: Draft, turn: OpenTurn): void {
    const { line } = draft;
    const prompt = turn.promptText;
    if (this.isShell(draft, prompt)) {
      if (this.knowledge.pattern || line.typing || line.changes > 1) this.add(turn);
      else this.weighPrintedWhole(turn);
      this.hasTyping ||= line.changes > 1;
    } else if (this.turns.known.length === 0 && line.changes > 1 && !isProgramPrompt(prompt)) {
      if (this.recurs(prompt, draft.start)) this.add(turn);
      else if (line.typing || endsInSign(prompt)) this.doubted = turn;
    }
  }

  /** Admits the doubted turn if this is its prompt again, after some output. */
  recurs(prompt: string, start: Point): boolean {
    const { doubted } = this;
    if (doubted?.promptText !== prompt || this.textBetween(doubted.output.offset, start.offset) === '') return false;
    // Demos type their comments too, and only root has a prompt that looks like one.
    if (prompt.includes('#') && !/^[a-z./]/.test(doubted.command)) return false;
    this.add(doubted);
    return true;
  }

  /** A demo may print its commands whole, but so does a program that quotes one. A demo leaves time to read them. */
  private weighPrintedWhole(turn: OpenTurn): void {
    if (turn.kind !== 'command' || !COMMAND_START.test(turn.command)) return;
    const rowsSinceWait = this.recent.between(this.lastWait, turn.prompt.offset).split('\n').length - 1;
    const amongTyped = this.hasTyping || (this.turns.open?.evidence ?? 'screen') !== 'screen';
    const atEdge = !turn.promptText.startsWith(' ');
    const isKnown = this.turns.known.includes(turn.promptText);
    if (!amongTyped && (atEdge ? /[$@]/.test(turn.promptText) || rowsSinceWait < 4 : isKnown)) this.add(turn);
    else if (amongTyped ? isKnown : rowsSinceWait < 4 || atEdge) this.printedWhole = turn;
  }

  private textBetween(start: number, end: number): string {
    return printed(this.recent.between(start, end)).trim();
  }
}
