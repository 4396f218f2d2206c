// A program that is given a recording's input, each key in its time.
import { type Difference, recentKeys } from '../compare/difference.js';
import { Driver } from '../pty/driver.js';
import type { Environment } from '../pty/program.js';
import type { SessionOptions } from '../pty/session.js';
import { ESC } from '../screen/escapes.js';
import { isAnswer, splitKeys } from '../screen/keys.js';
import type { Warn } from '../stream/errors.js';
import { type Header, sizeOf } from '../stream/header.js';
import { programOf } from '../stream/program.js';
import { parseSize } from '../stream/size.js';
import { type Micros, MILLISECOND, SECOND } from '../stream/time.js';
import { losslessText } from '../stream/utf8.js';
import type { ReplayDisplay } from './display.js';
import { environmentOf } from './environment.js';
import { Expectation } from './expectation.js';
import { hasJobs, tellsOfEnd } from './job-notices.js';
import { type StandIn, standInFor } from './locale.js';
import { remindBash } from './lost-signal.js';
import { recordedTime, type ReplayStep } from './steps.js';

export interface ReplayOptions {
  /** By default the recorded one. */
  readonly program: readonly string[];
  /** Where it starts; by default here. */
  readonly cwd?: string;
  /** Variables that outrank the recorded ones. */
  readonly env: Environment;
  readonly visual: boolean;
  readonly masks: readonly RegExp[];
  /** How much longer than in the recording a step may take. */
  readonly timeout: Micros;
  /** The least time before an input, given the recorded one. */
  readonly delay: (recorded: Micros) => Micros;
  /** A new run must get through all the input. */
  readonly whole?: boolean;
  readonly onDifference: 'abort' | 'continue' | 'interact';
  readonly report: (difference: Difference) => void;
  readonly warn: Warn;
  readonly display: ReplayDisplay;
  readonly onExit: (cleanup: () => void) => void;
}

export const DEFAULT_TIMEOUT = 5 * SECOND;

/** Inputs this close together, with no output between them, were one burst. */
export const BURST = 15 * MILLISECOND;

/** Longer than programs wait to tell the Escape key from a sequence. */
const ESCAPE_TIME = 1100 * MILLISECOND;

/** Ctrl-C, Ctrl-Z and Ctrl-\ are meant for a program that is at work. */
export const SIGNAL_KEY = /^[\x03\x1a\x1c]/;

/** Whether the program must still be running. It need not wait for an answer, an end of input or the rest of a burst. */
export const needsProgram = ({ event, delay }: ReplayStep): boolean =>
  event?.code === 'r' ||
  (event?.code === 'i' && delay >= BURST && splitKeys(event.text).some((key) => key !== '\x04' && !isAnswer(key)));

export interface Launch extends Pick<SessionOptions, 'command' | 'cwd' | 'sieve'> {
  readonly env: Environment;
}

export class Run {
  readonly driver: Driver;
  readonly expectation: Expectation;
  /** The last of the input so far. */
  keys = '';
  private sentAt = performance.now();
  private readonly standIn: StandIn;
  private readonly hasJobs: boolean;
  /** How much of the recorded pauses the jobs in the background have had to do without. */
  private skipped: Micros = 0;

  /** `adapt` may start the program in another way. */
  constructor(
    readonly header: Header,
    readonly steps: readonly ReplayStep[],
    readonly options: ReplayOptions,
    adapt = (launch: Launch): Launch => launch,
  ) {
    const env = environmentOf(header, options.env);
    const { SHELL = header.env?.SHELL } = options.env;
    const command = programOf({ ...header, env: SHELL === undefined ? {} : { SHELL } });
    this.hasJobs = hasJobs(steps);
    this.standIn = standInFor(env);
    options.onExit(this.standIn.remove);
    for (const warning of this.standIn.warnings) options.warn(warning);
    const launch = adapt({ command, cwd: options.cwd, env: { ...env, ...this.standIn.env } });
    this.driver = new Driver({ ...launch, size: sizeOf(header) }, (text) => this.expectation.heard(text));
    this.expectation = new Expectation(this.driver.screen, steps, options.masks, options.visual);
    options.display.watch(this.driver);
    options.onExit(() => this.driver.session.end());
  }

  /** The time since the last input. */
  get elapsed(): Micros {
    return (performance.now() - this.sentAt) * MILLISECOND;
  }

  /** How long a step's output is waited for. */
  allowance(step: ReplayStep): Micros {
    return Math.max(this.skipped + recordedTime(step) + this.options.timeout, this.options.delay(step.delay));
  }

  /** Waits until it is time for a step's input or resize. */
  async pace(step: ReplayStep, at: number): Promise<void> {
    const { driver, options } = this;
    const { delay } = step;
    const afterEscape = step.output === '' && this.steps[at - 1]?.event?.text.endsWith(ESC);
    const least = Math.max(step.least, options.delay(delay), afterEscape ? Math.min(delay, ESCAPE_TIME) : 0);
    await driver.until(() => this.elapsed >= least, least - this.elapsed);
    if (this.hasJobs) await this.awaitJobs(step, at);
    if (delay < BURST || this.elapsed >= delay) return;
    const isAtWork = (): boolean => {
      const { busy, dozing } = driver.activity();
      return busy || dozing;
    };
    // A program that waits for something else may not be ready yet, and was given this long before. One that is
    // neither running nor in a timed sleep may as well be listening in a way that does not show.
    const mayGoOn = (): boolean =>
      this.elapsed >= options.timeout && (SIGNAL_KEY.test(step.event?.text ?? '') || !isAtWork());
    await driver.until(() => driver.isListening() || mayGoOn(), delay - this.elapsed);
  }

  /** Does what a step does. Returns whether the replay goes on. */
  async act({ event }: ReplayStep, edit: (input: string) => string): Promise<boolean> {
    const { driver, options } = this;
    if (!event || event.code === 'x') return false;
    if (event.code === 'd') {
      if (event.text === 'interact') await options.display.takeOver(driver);
      driver.resume();
      return event.text !== 'interact';
    }
    if (event.code === 'r') driver.resize(parseSize(event.text));
    else {
      if (splitKeys(event.text).some(isAnswer)) driver.answers = '';
      driver.type(edit(losslessText(event)));
      this.keys = recentKeys(this.keys + event.text);
    }
    this.sentAt = performance.now();
    return true;
  }

  /** Before the input that brought word of a job's end, gives the jobs the time that they had in the recording. */
  private async awaitJobs(step: ReplayStep, at: number): Promise<void> {
    const { driver, options } = this;
    const noJobs = (): boolean => !driver.activity().background;
    this.skipped = noJobs() ? 0 : this.skipped + Math.max(0, step.delay - this.elapsed);
    if (tellsOfEnd(this.steps[at + 1]?.output ?? '')) {
      await driver.until(noJobs, this.skipped);
      this.skipped = 0;
    }
    await remindBash(driver, options.timeout);
  }

  async close(): Promise<void> {
    await this.driver.close().finally(this.standIn.remove);
  }
}
