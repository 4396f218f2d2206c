// Types a script into a shell, and records that.
import { Driver } from '../../pty/driver.js';
import { CommandLog } from '../../record/hooks/command-log.js';
import { Recorder } from '../../record/recorder.js';
import { ESC } from '../../screen/escapes.js';
import { keySequence } from '../../screen/keys.js';
import type { Screen } from '../../screen/screen.js';
import { quote, TermpipeError, type Warn } from '../../stream/errors.js';
import { pipe, type Recording } from '../../stream/recording.js';
import type { Size } from '../../stream/size.js';
import { formatSeconds, type Micros, MILLISECOND, SECOND } from '../../stream/time.js';
import type { Action } from '../document/actions.js';
import type { Delay } from '../document/delay.js';
import { COMMENT, type Script } from '../script.js';

export interface RunOptions {
  /** Write delays into the timeline instead of waiting, and wait for each command instead. */
  readonly fast?: boolean;
  readonly seed?: number;
  readonly warn: Warn;
  /** Registers work for every way out. */
  readonly onExit: (cleanup: () => void) => void;
}

/** The program did not do what the script expects. */
export class ScriptFailure extends TermpipeError {
  constructor(
    message: string,
    readonly screen: readonly string[],
  ) {
    super(message);
  }
}

/** How long a command must have been silent to count as finished, and a screen as settled. */
const FINISHED_MS = 30;
const DEFAULT_SETTLE = 300 * MILLISECOND;

/** As in asciinema-scripted, a marker or comment comes this share of the pause after Enter before the next typing. */
const LEAD = 0.8;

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

class ScriptRunner {
  readonly recorder: Recorder;
  readonly driver: Driver;
  private readonly log: CommandLog;
  private readonly random: () => number;
  /** The time on the timeline at which the current delay began. */
  private beat: Micros = 0;
  /** What is left of the pause after Enter. */
  private owed: Micros = 0;
  /** The action whose command was left running for a `Wait` or the like. */
  private unfinished: Action | undefined;

  constructor(
    private readonly script: Script,
    private readonly options: RunOptions,
  ) {
    const { command, env, cwd, title } = script;
    const size = this.inner(script.size);
    this.random = randomNumbers(options.seed ?? 12345);
    this.recorder = new Recorder({
      width: size.cols,
      height: size.rows,
      title,
      env: { SHELL: command[0] ?? '', TERM: env.TERM ?? '' },
    });
    this.log = new CommandLog({ command, env, cwd }, this.recorder);
    this.driver = new Driver({ ...this.log.options, size }, () => undefined);
    this.log.attach(this.driver.session);
    this.recorder.attach(this.driver.session);
  }

  async run(): Promise<void> {
    const { driver, script } = this;
    await driver.until(() => driver.reads > 0 && driver.isSettled(FINISHED_MS), 2 * SECOND);
    await this.pause(this.pick(script.delays.start));
    for (const [at, action] of script.actions.entries()) {
      if (action.id !== 'Marker' && action.id !== 'Comment') await this.pause(this.owed);
      await this.act(
        action,
        script.actions.slice(at + 1).find(({ id }) => id !== 'Marker' && id !== 'Comment'),
      );
    }
    await this.pause(this.owed + this.pick(script.delays.end));
    this.recorder.add('o', '');
  }

  /** While hidden, there is nobody to wait for. */
  private get fast(): boolean {
    return this.options.fast === true || this.recorder.paused;
  }

  private inner({ cols, rows }: Size): Size {
    return { cols, rows: rows - this.script.commentRows };
  }

  private pick([low, high]: Delay): Micros {
    return Math.round(low + (high - low) * this.random());
  }

  private async pause(length: Micros): Promise<void> {
    const { recorder } = this;
    this.owed = 0;
    if (recorder.paused) return;
    this.beat += length;
    if (this.fast) recorder.time = this.beat;
    else await this.driver.until(() => recorder.time >= this.beat, this.beat - recorder.time);
    this.beat = Math.max(this.beat, recorder.latest);
  }

  private failure({ where }: Action, problem: string): ScriptFailure {
    return new ScriptFailure(
      `${where}: ${problem}`,
      this.driver.screen.lines(false).map(({ text }) => text),
    );
  }

  private async press(action: Action, key: string): Promise<void> {
    const { driver } = this;
    if (driver.ended) throw this.failure(action, 'the shell ended before this action');
    const { reads } = driver;
    driver.type(key);
    // The echo belongs to this moment. A lone Escape must not run into the next key.
    if (this.fast)
      await driver.until(
        () => (key === ESC ? driver.isSettled(120) : driver.reads > reads || driver.isSettled(FINISHED_MS)),
        SECOND,
      );
  }

  private async type(action: Action, text: string): Promise<void> {
    if (this.unfinished) await this.finish(this.unfinished, undefined, 0);
    for (const character of text) {
      await this.press(action, character === '\n' ? '\r' : character);
      if (character === '\n' && this.fast) await this.finish(action, undefined, 0);
      await this.pause(this.pick(this.script.delays.typing));
    }
  }

  /** Waits for a command. If the script deals with it next, as by Ctrl-C, that is for no longer than the pause. */
  private async finish(action: Action, next: Action | undefined, pause: Micros): Promise<void> {
    const patient = !next || !['Key', 'Wait', 'Sleep', 'Resize'].includes(next.id);
    const done = await this.driver.until(
      () => this.driver.wantsInput(FINISHED_MS),
      patient ? this.script.timeout : pause,
    );
    this.unfinished = done || patient ? undefined : action;
    if (!done && patient && !this.driver.ended)
      this.options.warn(`${action.where}: the command is still running; the script goes on`);
    // A slow command must not use up the time for reading its output.
    if (this.recorder.latest > this.beat + pause * (1 - LEAD))
      this.beat = done ? this.recorder.latest : this.recorder.time - pause;
  }

  private async act(action: Action, next: Action | undefined): Promise<void> {
    const { driver, recorder, script } = this;
    switch (action.id) {
      case 'Input': {
        await this.type(action, action.text);
        await this.pause(this.pick(action.before ?? script.delays.before));
        await this.press(action, '\r');
        const after = this.pick(action.after ?? script.delays.after);
        if (this.fast) await this.finish(action, next, after);
        await this.pause(Math.round(after * (1 - LEAD)));
        this.owed = Math.round(after * LEAD);
        return;
      }
      case 'Type':
        return this.type(action, action.text);
      case 'Key':
        for (const name of action.keys) {
          // What the key sends depends on a mode, which the program may be just about to set.
          await driver.until(() => driver.isSettled(), SECOND);
          const key = keySequence(name, driver.screen.applicationCursorKeys) ?? '';
          await this.press(action, key);
          if (this.fast)
            await (key === '\r'
              ? this.finish(action, next, SECOND)
              : driver.until(() => driver.isSettled(FINISHED_MS), SECOND));
          await this.pause(this.pick(script.delays.typing));
        }
        return;
      case 'Wait':
        return this.wait(action);
      case 'Sleep': {
        // Only a shell at its prompt is sure to show nothing in that time.
        const isIdle = (): boolean => driver.isSettled(FINISHED_MS) && driver.activity().alone;
        if (this.fast) await driver.until(isIdle, action.duration);
        return this.pause(action.duration);
      }
      case 'Resize':
        driver.resize(this.inner(action.size));
        await driver.until(() => driver.isSettled(FINISHED_MS), SECOND);
        return;
      case 'Marker':
      case 'Comment':
        return recorder.add(action.id === 'Marker' ? 'm' : COMMENT, action.text, this.beat);
      case 'Hide':
        return recorder.pause();
      case 'Show':
        if (!recorder.paused) return;
        await driver.until(() => driver.isSettled(FINISHED_MS), SECOND);
        recorder.resume();
        this.log.resumed();
        recorder.output(driver.screen.repaint());
    }
  }

  private async wait(action: Extract<Action, { id: 'Wait' }>): Promise<void> {
    const { driver } = this;
    const { pattern, timeout = this.script.timeout, settle = pattern ? 0 : DEFAULT_SETTLE } = action;
    const shows = (): boolean => !pattern || screenTexts(driver.screen).some((text) => text.search(pattern) >= 0);
    if (!(await driver.until(() => shows() && (settle === 0 || driver.isSettled(settle / MILLISECOND)), timeout))) {
      const wanted = shows() ? 'the screen did not settle' : `${quote(action.regex ?? '')} did not appear`;
      throw this.failure(
        action,
        `${wanted} ${driver.ended ? 'before the shell ended' : `within ${formatSeconds(timeout)} s`}`,
      );
    }
    this.beat = Math.max(this.beat, this.fast ? this.recorder.latest : this.recorder.time);
  }
}

/** The visible text with wrapped rows joined: trimmed, and with the spaces up to the cursor that end a prompt. */
function screenTexts(screen: Screen): string[] {
  const { cursor } = screen;
  const rows = Array.from({ length: screen.size.rows }, (_, row) => {
    const { text, continued } = screen.line(row, { styled: false, unwrap: true });
    return continued ? text : `${text}\n`;
  });
  const last = screen.cells(cursor.row).findLast(({ text }) => text !== ' ');
  const padding = ' '.repeat(Math.max(0, cursor.column - (last ? last.column + last.width : 0)));
  return [
    rows.join(''),
    rows.map((text, row) => (row === cursor.row ? text.replace('\n', `${padding}\n`) : text)).join(''),
  ];
}

/** Starts a script. Reading the recording fails if the script does. */
export function recordScript(script: Script, options: RunOptions): Promise<Recording> {
  const runner = new ScriptRunner(script, options);
  const { recorder, driver } = runner;
  options.onExit(() => driver.session.end());
  return pipe(
    recorder.until(runner.run(), () => driver.close()),
    ...script.filters,
  );
}
