import { LiveReplacer } from '../match/live-replacer.js';
import type { Replacement } from '../match/replacement.js';
import type { Hooks } from '../pty/session.js';
import { CSI, WholeSequences } from '../screen/escapes.js';
import { widthOf } from '../screen/width.js';

export type RewriteRule = readonly [RegExp, Replacement];

/** The rules for one direction, each applied to what the one before it gives. */
class Rules {
  private readonly replacers: LiveReplacer[];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    rules: readonly RewriteRule[],
    erase: (text: string) => string,
    private readonly patience: number,
  ) {
    this.replacers = rules.map(([pattern, replacement]) => new LiveReplacer(pattern, replacement, erase));
  }

  /** Returns what can go on now. What is held back goes to `late` when patience runs out. */
  push(text: string, late: (text: string) => void): string {
    const result = this.run(text, false);
    if (result !== '') this.stopTimer();
    if (this.replacers.some(({ holding }) => holding))
      this.timer ??= setTimeout(() => late(this.flush()), this.patience);
    return result;
  }

  flush(): string {
    this.stopTimer();
    return this.run('', true);
  }

  private stopTimer(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private run(text: string, letGo: boolean): string {
    return this.replacers.reduce((result, replacer) => replacer.push(result, letGo), text);
  }
}

/** Hooks that apply the rules, and hold the possible start of a match for at most `patience` milliseconds. */
export function rewriteHooks(inward: readonly RewriteRule[], outward: readonly RewriteRule[], patience: number): Hooks {
  const input = new Rules(inward, (text) => '\x7f'.repeat(Array.from(text).length), patience);
  const output = new Rules(outward, (text) => `${'\b'.repeat(widthOf(text))}${CSI}${widthOf(text)}X`, patience);
  const sequences = new WholeSequences();
  const hooks: Hooks = {
    cleanup(_, session) {
      input.flush();
      session.show(output.flush() + sequences.flush());
    },
  };
  if (inward.length > 0) hooks.input = (text, session) => input.push(text, (rest) => session.send(rest));
  if (outward.length > 0)
    hooks.output = (text, session) => output.push(sequences.push(text), (rest) => session.show(rest));
  return hooks;
}
