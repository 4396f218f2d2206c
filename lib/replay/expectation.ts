import { describeParting, type Difference, masked } from '../compare/difference.js';
import { compareScreens, lagsBehind, type Snapshot, snapshot } from '../compare/screen-diff.js';
import { Screen } from '../screen/screen.js';
import { hasJobs, JobNotices } from './job-notices.js';
import type { ReplayStep } from './steps.js';

/** For how many keys a recorded program may have been behind the typist. */
const MAX_LAG = 8;

/** Holds a program's output against what a recording expects, step by step. */
export class Expectation {
  /** The screen as it should be at the current step. */
  private screen: Screen;
  /** From the last point at which the two agreed: what is due by this step, and what has come. */
  private expected = '';
  private actual = '';
  /** Whether they have agreed only in their screens. The same bytes may then draw different things. */
  private parted = false;
  /** The program's screens at the last steps, while the user was typing ahead. */
  private earlier: Snapshot[] = [];
  private readonly jobs: JobNotices | undefined;
  private at = -1;
  private cache: { reads: number; reason: string | undefined } | undefined;
  private reads = 0;

  /** `shown` is the program's screen. */
  constructor(
    private readonly shown: Screen,
    private readonly steps: readonly ReplayStep[],
    private readonly masks: readonly RegExp[],
    private readonly visual: boolean,
  ) {
    this.screen = new Screen(shown.size);
    this.jobs = hasJobs(steps) ? new JobNotices() : undefined;
  }

  heard(text: string): void {
    this.actual += text;
    this.reads++;
  }

  /** Closes a step, before its input or resize. With `forgive`, a difference so far is forgotten. */
  close(forgive: boolean): void {
    const [due, come] = this.texts();
    const byChance = due !== come && this.jobs?.agree(due, come) === true;
    if (byChance) {
      // From here on, the notices stand where this run has put them.
      this.screen = new Screen(this.shown.size);
      this.screen.write(this.shown.repaint());
    }
    const inStep = due === come || byChance;
    if (inStep || forgive || (this.visual && !this.isAhead(due, come) && this.screensAgree())) {
      this.jobs?.settle(due, come);
      this.parted ||= !inStep && !forgive;
      this.expected = '';
      this.actual = '';
    }
    if (!this.visual) return;
    if (!this.steps[this.at]?.typedAhead) this.earlier = [];
    if (this.steps[this.at + 1]?.typedAhead) this.earlier = [...this.earlier.slice(1 - MAX_LAG), snapshot(this.shown)];
  }

  /** Moves on to the next step. */
  advance(): void {
    const previous = this.steps[this.at++]?.event;
    const { output = '' } = this.steps[this.at] ?? {};
    this.expected += output;
    if (previous) this.screen.apply(previous);
    if (previous?.code === 'i') this.jobs?.typed(previous.text);
    this.screen.write(output.toWellFormed());
    this.cache = undefined;
  }

  /** Whether no further output could make it right. A mask's last match, or a job's notice, may still be incomplete. */
  get hopeless(): boolean {
    if (this.visual || this.masks.length > 0 || this.jobs) return false;
    return this.steps[this.at]?.typedAhead ? !this.mayBecome(this.actual) : !this.expected.startsWith(this.actual);
  }

  /** What is wrong now, if anything. After the `last` step nothing more is expected. */
  problem(last: boolean): string | undefined {
    if (!last && this.cache?.reads === this.reads) return this.cache.reason;
    const [due, come] = this.texts();
    const sameBytes = come === due ? !this.parted : (!last && this.isAhead(due, come)) || this.jobs?.agree(due, come);
    let reason;
    if (!sameBytes) reason = this.visual ? this.screenProblem() : describeParting('output', due, come);
    if (last) reason ??= this.jobs?.unmatched(due, come);
    this.cache = { reads: this.reads, reason };
    return reason;
  }

  screens(): Difference['screens'] {
    return [snapshot(this.screen), snapshot(this.shown)];
  }

  screensAgree(): boolean {
    return compareScreens(...this.screens(), this.masks) === undefined;
  }

  private texts(): [due: string, come: string] {
    return [masked(this.expected, this.masks), masked(this.actual, this.masks)];
  }

  private screenProblem(): string | undefined {
    const [expected, actual] = this.screens();
    const reason = compareScreens(expected, actual, this.masks)?.reason;
    const step = this.steps[this.at];
    // A program that draws in stages, as fzf does, may not have caught up when the next key was recorded.
    const mayLag = reason !== undefined && step?.typedAhead && step.event?.code === 'i' && this.earlier.length > 0;
    return mayLag && lagsBehind(expected, actual, this.earlier, this.masks) ? undefined : reason;
  }

  /** The user may have typed ahead, so output of later steps may be here already. */
  private isAhead(due: string, come: string): boolean {
    return this.steps[this.at]?.typedAhead === true && come !== due && come.startsWith(due) && this.mayBecome(come);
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
