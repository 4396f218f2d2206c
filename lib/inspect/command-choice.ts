// Picks commands by their status and text.
import type { Warn } from '../stream/errors.js';
import type { ShellCommand } from './commands.js';

export interface Criteria {
  readonly failed?: boolean;
  readonly match?: RegExp;
}

export class CommandChoice {
  chosen = 0;
  private seen = 0;
  private known = 0;
  /** How many commands were passed over only because their status is unknown, and whether the latest was. */
  private unknown = 0;
  private lastUnknown = false;

  constructor(private readonly criteria: Criteria) {}

  /** Call it for each command in order. */
  takes({ command, status }: Pick<ShellCommand, 'command' | 'status'>): boolean {
    const { failed = false, match } = this.criteria;
    const matches = !match || command.search(match) >= 0;
    this.seen++;
    if (status !== undefined) this.known++;
    this.lastUnknown = failed && matches && status === undefined;
    if (this.lastUnknown) this.unknown++;
    const takes = matches && (!failed || (status ?? 0) !== 0);
    if (takes) this.chosen++;
    return takes;
  }

  /** Tells of failures that may have been missed. A shell never reports on the command that ends it. */
  finish(warn: Warn): void {
    if (this.unknown === Number(this.lastUnknown && this.known > 0)) return;
    warn(
      `the status of ${this.unknown} of ${this.seen} commands is unknown, so --failed leaves them out; trec --commands records it`,
    );
  }
}
