import { describeParting, type Difference, masked } from '../compare/difference.js';
import { compareScreens, snapshot } from '../compare/screen-diff.js';
import { Screen } from '../screen/screen.js';
import type { Size } from '../stream/size.js';
import type { ReplayStep } from './steps.js';

/** Holds a program's output against what a recording expects, step by step. */
export class Expectation {
  /** The screen as it should be at the current step. */
  private readonly screen: Screen;
  /** From the last point at which the two agreed: what is due by this step, and what has come. */
  private expected = '';
  private actual = '';
  private at = -1;
  private cache: { reads: number; reason: string | undefined } | undefined;
  private reads = 0;

  constructor(
    size: Size,
    private readonly steps: readonly ReplayStep[],
    private readonly masks: readonly RegExp[],
    private readonly visual: boolean,
  ) {
    this.screen = new Screen(size);
  }

  heard(text: string): void {
    this.actual += text;
    this.reads++;
  }

  /** Moves on to the next step. With `forgive`, a difference so far is forgotten. */
  advance(forgive: boolean): void {
    const previous = this.steps[this.at++]?.event;
    const { output = '' } = this.steps[this.at] ?? {};
    if (forgive || masked(this.actual, this.masks) === masked(this.expected, this.masks)) {
      this.expected = '';
      this.actual = '';
    }
    this.expected += output;
    if (previous) this.screen.apply(previous);
    this.screen.write(output.toWellFormed());
    this.cache = undefined;
  }

  /** Whether no further output could make it right. With masks, the last match may still be incomplete. */
  get hopeless(): boolean {
    if (this.visual || this.masks.length > 0) return false;
    return this.steps[this.at]?.typedAhead ? !this.mayBecome(this.actual) : !this.expected.startsWith(this.actual);
  }

  /** What is wrong now, if anything. After the `last` step nothing more is expected. */
  problem(actual: Screen, last: boolean): string | undefined {
    if (!last && this.cache?.reads === this.reads) return this.cache.reason;
    const due = masked(this.expected, this.masks);
    const come = masked(this.actual, this.masks);
    // The user may have typed ahead, so output of later steps may be here already.
    const sameBytes =
      come === due ||
      (!last && this.steps[this.at]?.typedAhead === true && come.startsWith(due) && this.mayBecome(come));
    let reason;
    if (!sameBytes)
      reason = this.visual
        ? compareScreens(snapshot(this.screen), snapshot(actual), this.masks)?.reason
        : describeParting('output', due, come);
    this.cache = { reads: this.reads, reason };
    return reason;
  }

  screens(actual: Screen): Difference['screens'] {
    return [snapshot(this.screen), snapshot(actual)];
  }

  private mayBecome(come: string): boolean {
    let all = this.expected;
    let next = this.at + 1;
    for (; next < this.steps.length && all.length < come.length + this.masks.length * 1000; next++)
      all += this.steps[next]?.output ?? '';
    // A recording that stops without an exit status says nothing of what follows.
    const open = next >= this.steps.length && this.steps.at(-1)?.event?.code !== 'x';
    const whole = masked(all, this.masks);
    return whole.startsWith(come) || (open && come.startsWith(whole));
  }
}
