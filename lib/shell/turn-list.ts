import type { Evidence, Point, Turn } from './turn.js';

/** A turn whose line has been entered. What the shell says of it may still come. */
export interface OpenTurn {
  kind: Turn['kind'];
  readonly prompt: Point;
  readonly typing: Point;
  output: Point;
  command: string;
  status?: number;
  readonly cwd: string | undefined;
  evidence: Evidence;
  /** The prompt's last row. */
  readonly promptText: string;
  /** The shell has said that it runs the line. */
  confirmed?: boolean;
  /** The shell has said that it has ended. */
  done?: boolean;
}

const MAX_KNOWN_PROMPTS = 16;

/** Holds the latest turn until the next starts, and numbers the commands. */
export class TurnList {
  out: Turn[] = [];
  open: OpenTurn | undefined;
  /** The prompts so far, the latest first. */
  readonly known: string[] = [];
  private commands = 0;

  add(turn: OpenTurn): void {
    this.close(turn.prompt);
    this.open = turn;
    if (turn.promptText.trim() === '') return;
    const others = this.known.filter((prompt) => prompt !== turn.promptText).slice(0, MAX_KNOWN_PROMPTS);
    this.known.splice(0, Infinity, turn.promptText, ...others);
  }

  close(end: Point): void {
    if (!this.open) return;
    const { kind, prompt, typing, command, status, cwd, evidence } = this.open;
    const output = this.open.output.offset < end.offset ? this.open.output : end;
    if (kind === 'command') this.commands++;
    const number = kind === 'command' ? this.commands : undefined;
    this.out.push({ kind, number, prompt, typing, output, end, command, status, cwd, evidence });
    this.open = undefined;
  }
}
