// Runs a program with a recording's input.
import { type Difference, recentKeys } from '../compare/difference.js';
import { Driver } from '../pty/driver.js';
import { Recorder } from '../record/recorder.js';
import { ESC } from '../screen/escapes.js';
import { isAnswer, splitKeys } from '../screen/keys.js';
import { TermpipeError } from '../stream/errors.js';
import { type Header, sizeOf, withoutDuration } from '../stream/header.js';
import { programOf, shellLine } from '../stream/program.js';
import type { Recording } from '../stream/recording.js';
import { parseSize } from '../stream/size.js';
import { type Micros, MILLISECOND, SECOND } from '../stream/time.js';
import { losslessText } from '../stream/utf8.js';
import type { ReplayDisplay } from './display.js';
import { Expectation } from './expectation.js';
import { type NamedRecording, type ReplayStep, stepsOf } from './steps.js';

export interface ReplayOptions {
  /** By default the recorded one. */
  readonly program: readonly string[];
  readonly visual: boolean;
  readonly masks: readonly RegExp[];
  readonly timeout: Micros;
  /** The least time before an input, given the recorded one. */
  readonly delay: (recorded: Micros) => Micros;
  /** A new run must get through all the input. */
  readonly whole?: boolean;
  readonly onDifference: 'abort' | 'continue' | 'interact';
  readonly report: (difference: Difference) => void;
  readonly display: ReplayDisplay;
  readonly onExit: (cleanup: () => void) => void;
}

export const DEFAULT_TIMEOUT = 5 * SECOND;

/** Inputs this close together, with no output between them, were one burst. */
const BURST = 15 * MILLISECOND;

/** A query that the recording does not answer is answered once the program has waited this long. */
const ANSWER_MS = 100;

/** A new run that differs from the old goes on when the program has wanted input for this long. */
const RERECORD_MS = 100;

/** Longer than programs wait to tell the Escape key from a sequence. */
const ESCAPE_TIME = 1100 * MILLISECOND;

/** Whether the program must still be running. It need not wait for an answer, an end of input or the rest of a burst. */
const needsProgram = ({ event, delay }: ReplayStep): boolean =>
  event?.code === 'r' ||
  (event?.code === 'i' && delay >= BURST && splitKeys(event.text).some((key) => key !== '\x04' && !isAnswer(key)));

class Replay {
  readonly driver: Driver;
  readonly header: Header;
  private readonly expectation: Expectation;
  private keys = '';
  private sentAt = performance.now();

  constructor(
    { header }: Recording,
    private readonly steps: readonly ReplayStep[],
    private readonly options: ReplayOptions,
  ) {
    const { program, display } = options;
    const size = sizeOf(header);
    this.header =
      program.length === 0
        ? header
        : { ...header, command: shellLine(program), termpipe: { ...header.termpipe, start: program } };
    this.expectation = new Expectation(size, steps, options.masks, options.visual);
    // As tdreplay does, so that the program opens no window.
    const env = { TERM: 'xterm-256color', ...process.env, DISPLAY: undefined, ...header.env };
    this.driver = new Driver({ command: programOf(this.header), size, env }, (text) => this.expectation.heard(text));
    display.watch(this.driver);
    options.onExit(() => this.driver.session.end());
  }

  /** Returns whether the run was as recorded. */
  async check(): Promise<boolean> {
    const { driver, expectation, options } = this;
    driver.answering = false;
    let passed = true;
    let failed = false;
    for (const [at, step] of this.steps.entries()) {
      expectation.advance(failed);
      let reason = await this.expect(step);
      if (reason === undefined && /^[ir]$/.test(step.event?.code ?? '')) {
        await this.pace(step, at);
        // More may have happened meanwhile.
        reason = await this.expect(step);
      }
      if (reason !== undefined && this.steps.length === 1 && this.header.command === undefined)
        reason += '; the recording has no input, so make it with trec --stdin';
      failed = reason !== undefined;
      if (reason !== undefined) {
        passed = false;
        await driver.until(() => driver.isSettled(RERECORD_MS), SECOND / 2);
        options.report({
          step: at + 1,
          keys: this.keys,
          reason,
          screens: expectation.screens(driver.screen),
          masks: options.masks,
        });
        if (options.onDifference === 'interact') await options.display.takeOver(driver);
        if (options.onDifference !== 'continue' || driver.ended) break;
      }
      if (!(await this.act(step, (text) => text))) break;
    }
    return passed;
  }

  /** Writes the new run to a recorder, on the old run's timeline. */
  async record(recorder: Recorder): Promise<void> {
    const { driver, expectation, options } = this;
    recorder.attach(driver.session, { input: true });
    for (const [at, step] of this.steps.entries()) {
      expectation.advance(true);
      const { event } = step;
      const isReady = (): boolean =>
        step.output !== '' && expectation.problem(driver.screen, false) === undefined
          ? driver.isSettled()
          : driver.wantsInput(RERECORD_MS);
      await driver.until(
        event?.code === 'x' ? () => driver.ended : event?.text === 'expect_suspend' ? () => driver.suspended : isReady,
        options.timeout,
      );
      if (/^[ir]$/.test(event?.code ?? '')) await this.pace(step, at);
      if (driver.ended && options.whole && this.steps.slice(at).some(needsProgram))
        throw new TermpipeError(
          `the program ended at step ${at + 1}, before the rest of the input; nothing was changed`,
        );
      if (
        options.whole &&
        event?.text === 'interact' &&
        this.steps.slice(at + 1).some((later) => later.event ?? later.output)
      )
        throw new TermpipeError('the steps after interact cannot be run again; nothing was changed');
      if (driver.ended) return;
      if (event?.code === 'x')
        throw new TermpipeError('the program did not end as the recorded one did; raise --timeout, or record it anew');
      for (const note of [...step.notes, ...(event?.text === 'interact' ? [event] : [])]) {
        recorder.add(note.code, note.text, note.time);
      }
      // The emulator answers queries anew.
      const withoutAnswers = (text: string): string =>
        splitKeys(text)
          .filter((key) => !isAnswer(key))
          .join('');
      recorder.time = event?.time ?? 0;
      if (!(await this.act(step, withoutAnswers))) return;
    }
  }

  /** Waits for a step's output. Returns what is wrong, if anything. */
  private async expect(step: ReplayStep): Promise<string | undefined> {
    const { driver, expectation, options } = this;
    const { event } = step;
    const exits = event?.code === 'x';
    const suspends = event?.code === 'd' && event.text === 'expect_suspend';
    if (event?.code === 'i' && step.output === '' && step.delay < BURST) return undefined;
    const arrived = (): boolean => expectation.problem(driver.screen, false) === undefined;
    const isDone = (): boolean => {
      if (expectation.hopeless || driver.suspended) return true;
      if (!exits && !suspends && arrived()) return driver.isSettled();
      if (driver.answers !== '' && driver.isSettled(ANSWER_MS)) driver.answer();
      return false;
    };
    await driver.until(isDone, Math.max(options.timeout, options.delay(step.delay)));
    const problem = expectation.problem(driver.screen, exits && driver.ended);
    if (problem !== undefined) return driver.ended && !exits ? `${problem}; the program has ended` : problem;
    if (driver.suspended !== suspends) return `the program ${suspends ? 'did not stop' : 'stopped'} itself`;
    if (!exits)
      return driver.ended && needsProgram(step)
        ? `the program ended early, with status ${driver.session.status ?? ''}`
        : undefined;
    if (!driver.ended) return `the program did not end, with status ${event.text}`;
    return driver.session.status === Number(event.text)
      ? undefined
      : `the exit status is ${driver.session.status ?? ''}, not ${event.text}`;
  }

  /** Waits until it is time for a step's input or resize. */
  private async pace(step: ReplayStep, at: number): Promise<void> {
    const { driver, options } = this;
    const { delay } = step;
    const elapsed = (): Micros => (performance.now() - this.sentAt) * MILLISECOND;
    const afterEscape = step.output === '' && this.steps[at - 1]?.event?.text.endsWith(ESC);
    const least = Math.max(step.least, options.delay(delay), afterEscape ? Math.min(delay, ESCAPE_TIME) : 0);
    await driver.until(() => elapsed() >= least, least - elapsed());
    // A program that waits for something else may not be ready yet, and was given this long before.
    if (delay >= BURST) await driver.until(() => driver.isListening(), Math.min(delay, options.timeout) - elapsed());
  }

  /** Does what a step does. Returns whether the replay goes on. */
  private async act({ event }: ReplayStep, edit: (input: string) => string): Promise<boolean> {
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
}

/** Returns whether the program did as it did in the recording. */
export async function checkReplay(recording: NamedRecording, options: ReplayOptions): Promise<boolean> {
  const replay = new Replay(recording, await stepsOf(recording), options);
  return replay.check().finally(() => replay.driver.close());
}

/** The recording of a new run with the same input. */
export async function rerecord(recording: NamedRecording, options: ReplayOptions): Promise<Recording> {
  const replay = new Replay(recording, await stepsOf(recording), options);
  const recorder = new Recorder({ timestamp: undefined, ...withoutDuration(replay.header) });
  return recorder.until(replay.record(recorder), () => replay.driver.close());
}
