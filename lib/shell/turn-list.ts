import type { OpenTurn } from './open-turn.js';
import { isIncomplete, STARTS_SHELL } from './command-shapes.js';
import { printed, type RecentOutput } from './recent-output.js';
import type { Point, Turn } from './turn.js';

const MAX_KNOWN_PROMPTS = 16;

/** Longer output is surely that of a command. */
const SHORT_OUTPUT = 4096;

const TITLE = /^\x1b(?:\][012];|k)/;

/** Holds the latest turn until the next starts, and numbers the commands. */
export class TurnList {
  out: Turn[] = [];
  open: OpenTurn | undefined;
  /** The prompts so far, the latest first. */
  readonly known: string[] = [];
  private commands = 0;
  private lastEnd: Point | undefined;
  private finalEnd: Point | undefined;
  /** Whether the shell set a title as it started the last command. */
  private setsTitles = false;
  /** Some themes mark only their prompts. */
  private marksRuns = false;

  constructor(private readonly recent: RecentOutput) {}

  add(turn: OpenTurn): void {
    this.close(turn.prompt);
    this.open = turn;
    if (turn.promptText.trim() === '') return;
    const others = this.known.filter((prompt) => prompt !== turn.promptText).slice(0, MAX_KNOWN_PROMPTS);
    this.known.splice(0, Infinity, turn.promptText, ...others);
  }

  /** Ends the last turn with the recording. */
  finish(end: Point): void {
    this.finalEnd = end;
    this.close(end);
  }

  close(end: Point): void {
    const { open } = this;
    if (!open) return;
    const { command, status, cwd, evidence } = open;
    const prompt = this.lastEnd ?? open.prompt;
    const output = open.output.offset < end.offset ? open.output : end;
    const typing = open.typing.offset < output.offset ? open.typing : output;
    const kind = open.confirmed || end.offset - output.offset > SHORT_OUTPUT ? open.kind : this.kindOf(open, end);
    this.marksRuns ||= evidence === 'marks' && open.confirmed === true;
    if (kind === 'command') this.commands++;
    const number = kind === 'command' ? this.commands : undefined;
    this.out.push({ kind, number, prompt, typing, output, end, command, status, cwd, evidence });
    this.open = undefined;
    this.lastEnd = end;
  }

  /** What followed a line tells more of its kind. zsh, for one, shows Ctrl-C just as it shows Enter. */
  private kindOf({ kind, command, evidence, output }: OpenTurn, end: Point): Turn['kind'] {
    const after = this.recent.between(output.offset, end.offset);
    const text = printed(after).trim();
    if (kind === 'empty' && /^(?:exit|logout)/.test(text)) return 'unfinished';
    if (kind !== 'command' || command.startsWith('#')) return kind;
    if (text === '' && (evidence === 'events' || (evidence === 'marks' && this.marksRuns))) return 'abandoned';

    if (evidence === 'paste' && after === '' && end !== this.finalEnd && (this.setsTitles || isIncomplete(command)))
      return 'abandoned';
    this.setsTitles = TITLE.test(after) && !STARTS_SHELL.test(command);
    return kind;
  }
}
