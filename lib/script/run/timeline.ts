// A script's delays: waited out, or only written into the recording's times.
import { wakeTime } from '../../pty/wake-time.js';
import { ESC } from '../../screen/escapes.js';
import { type Micros, MILLISECOND } from '../../stream/time.js';
import { FINISHED_MS } from './entered-command.js';
import type { ScriptedSession } from './scripted-session.js';

/** In real time, less lateness than this is made up for, so that it does not add up. More would hurry the typing. */
const MAX_LATENESS = 20 * MILLISECOND;

/** A command that computes for longer is filmed from there on. */
const MAX_CATCHING_UP = 500 * MILLISECOND;

/** A program is watched for this long before it first counts as idle, since some timers do not show. */
const FIRST_WATCH_MS = 250;

/** Once a character has been echoed, the state of the processes tells whether more is coming. */
const AFTER_ECHO_MS = process.platform === 'linux' ? 0 : FINISHED_MS;

export class Timeline {
  /** The time at which the current delay began. */
  beat: Micros = 0;
  /** The processes that were last found idle. */
  private watched = '';

  constructor(
    private readonly session: ScriptedSession,
    private readonly isFast: boolean,
  ) {}

  /** While a script is hidden there is nobody to wait for. A tape's hidden pauses may be what its set-up needs. */
  get skips(): boolean {
    return this.isFast || (this.session.hidden && !this.session.script.isTape);
  }

  /** A delay that is there for the viewer alone. */
  async pause(length: Micros): Promise<void> {
    const { recorder, driver, hidden } = this.session;
    if (hidden) return;
    this.beat += length;
    if (!this.skips) await driver.until(() => recorder.time >= this.beat, this.beat - recorder.time);
    if (this.skips || driver.ended) recorder.time = this.beat;
    this.beat = Math.max(this.beat, recorder.time - this.beat > MAX_LATENESS ? recorder.time : recorder.latest);
  }

  /** A delay in which the program may do something. It is skipped only from when nothing more can happen in it. */
  async sleep(length: Micros): Promise<void> {
    const { recorder, driver, hidden } = this.session;
    const end = this.beat + length;
    if (this.skips || hidden)
      await driver.until(() => this.skips && this.isIdleUntil(end), hidden ? length : end - recorder.time);
    await this.pause(length);
  }

  /** Stops the clock until the last key has been dealt with, so that a slow machine makes the same film as a fast one. */
  async catchUp(): Promise<void> {
    const { session } = this;
    const { recorder, driver, sent, hidden } = session;
    const startsCommand = sent.keys === '\r' && session.log.atPrompt;
    recorder.stopClock();
    await driver.until(() => session.isAnswered && (!startsCommand || driver.isSettled()), MAX_CATCHING_UP);
    if (!hidden) recorder.resume();
  }

  /** The next delay starts after the wait that has just ended. */
  afterWait(): void {
    const { recorder } = this.session;
    this.beat = Math.max(this.beat, this.skips ? recorder.latest : recorder.time);
  }

  private isIdleUntil(end: Micros): boolean {
    const { driver, log, sent } = this.session;
    const silenceMs = sent.keys === '\r' ? FINISHED_MS : AFTER_ECHO_MS;
    if (!this.session.isAnswered || !driver.isSettled(silenceMs)) return false;
    const { processes, alone, busy } = driver.activity();
    // While one starts or ends, the list may lack the very process that has a timer.
    if (busy && !driver.ended) return false;
    // A line editor times a lone Escape.
    if (log.atPrompt && processes.length <= 1 && sent.keys !== ESC) return true;
    if (processes.length === 0) return alone && driver.wantsInput(FINISHED_MS);

    const names = processes.map(({ pid }) => pid).join();
    if (wakeTime(processes) <= end - sent.time) return false;
    if (!driver.wantsInput(names === this.watched ? silenceMs : FIRST_WATCH_MS)) return false;
    this.watched = names;
    return true;
  }
}
