// Types at a script's pace, and waits for each command unless the script is a tape.
import { CSI, ESC } from '../../screen/escapes.js';
import { keySequence } from '../../screen/keys.js';
import type { Warn } from '../../stream/errors.js';
import { type Micros, SECOND } from '../../stream/time.js';
import type { Action, ActionOf, Delay } from '../script.js';
import { FINISHED_MS } from './entered-command.js';
import { aim } from './pointer.js';
import type { ScriptedSession } from './scripted-session.js';
import type { Timeline } from './timeline.js';

/** As in asciinema-scripted, a marker or comment comes this share of the pause after Enter before the next typing. */
const LEAD = 0.8;

/** A lone Escape must not run into the next key. */
const ESCAPE_MS = 120;

/** These deal with a running command themselves, as by Ctrl-C. */
const FOR_RUNNING: readonly Action['id'][] = ['Key', 'Mouse', 'Wait', 'Expect', 'Sleep', 'Resize'];

/** Mulberry32. */
function randomNumbers(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export class Typist {
  private readonly random: () => number;
  /** What is left of the pause after Enter. */
  private owed: Micros = 0;
  /** The action whose command was left running for a `Wait` or the like. */
  private unfinished: Action | undefined;

  constructor(
    private readonly session: ScriptedSession,
    private readonly timeline: Timeline,
    private readonly warn: Warn,
    seed = 12345,
  ) {
    this.random = randomNumbers(seed);
  }

  pick([low, high]: Delay): Micros {
    return Math.round(low + (high - low) * this.random());
  }

  /** Ends the pause after Enter. */
  async endPause(): Promise<void> {
    const { owed } = this;
    this.owed = 0;
    await this.timeline.pause(owed);
  }

  async input(action: ActionOf<'Input'>, next: Action | undefined): Promise<void> {
    const { delays } = this.session.script;
    await this.type(action);
    await this.timeline.pause(this.pick(action.before ?? delays.before));
    await this.press(action, '\r');
    const after = this.pick(action.after ?? delays.after);
    await this.finish(action, next, after);
    await this.timeline.pause(Math.round(after * (1 - LEAD)));
    this.owed = Math.round(after * LEAD);
  }

  async type(action: Action & { readonly text: string; readonly delay?: Delay }): Promise<void> {
    if (this.unfinished) await this.finish(this.unfinished);
    for (const character of action.text) {
      await this.press(action, character === '\n' ? '\r' : character);
      if (character === '\n') await this.finish(action);
      await this.afterKey(action.delay);
    }
  }

  async keys(action: ActionOf<'Key'>, next: Action | undefined): Promise<void> {
    const { driver, script } = this.session;
    for (const name of action.keys) {
      // What the key sends depends on a mode, which the program may be just about to set.
      if (!script.isTape) await driver.until(() => driver.isSettled(), SECOND);
      const key = keySequence(name, driver.screen.applicationCursorKeys) ?? '';
      await this.press(action, key);
      if (key === '\r') await this.finish(action, next, SECOND);
      else if (this.waitsForEcho) await this.session.settle();
      await this.afterKey(action.delay);
    }
  }

  async paste(action: Action & { readonly text: string }): Promise<void> {
    if (this.unfinished) await this.finish(this.unfinished);
    const text = action.text.replace(/\r?\n/g, '\r');
    const { bracketedPaste } = this.session.driver.screen;
    await this.press(action, bracketedPaste ? `${CSI}200~${text}${CSI}201~` : text);
    if (!bracketedPaste && text.includes('\r')) await this.finish(action);
    await this.afterKey();
  }

  async mouse(action: ActionOf<'Mouse'>): Promise<void> {
    await this.session.settle();
    const reports = await aim(this.session, action);
    this.timeline.afterWait();
    for (let turn = 0; turn < action.count; turn++) {
      for (const report of reports) await this.session.send(action, report);
      if (this.waitsForEcho) await this.session.settle();
      await this.afterKey();
    }
  }

  afterKey(delay = this.session.script.delays.typing): Promise<void> {
    const length = this.pick(delay);
    return this.session.script.isTape ? this.timeline.sleep(length) : this.timeline.pause(length);
  }

  /** With no delay to come in, the echo must be waited for, since it belongs to this moment. */
  private get waitsForEcho(): boolean {
    return this.timeline.skips && !this.session.script.isTape;
  }

  private async press(action: Action, key: string): Promise<void> {
    const { session } = this;
    const { driver } = session;
    await session.send(action, key);
    if (session.script.isTape && this.timeline.skips) await this.timeline.catchUp();
    if (!this.waitsForEcho) return;
    await driver.until(() => (key === ESC ? driver.isSettled(ESCAPE_MS) : session.isAnswered), SECOND);
  }

  /** Waits for a command. If the script deals with it next, that is for no longer than the pause. */
  private async finish(action: Action, next?: Action, pause: Micros = 0): Promise<void> {
    const { timeline } = this;
    const { driver, recorder, script } = this.session;
    if (script.isTape) return;
    const patient = !next || !FOR_RUNNING.includes(next.id);
    const done = await driver.until(() => driver.wantsInput(FINISHED_MS), patient ? script.timeout : pause);
    this.unfinished = done || patient ? undefined : action;
    if (!done && patient && !driver.ended)
      this.warn(`${action.where}: the command is still running; the script goes on`);
    // A slow command must not use up the time for reading its output.
    if (recorder.latest > timeline.beat + pause * (1 - LEAD))
      timeline.beat = done ? recorder.latest : recorder.time - pause;
  }
}
