// A script's program on its pty, with the recorder and all else that watches it.
import { Driver } from '../../pty/driver.js';
import type { Environment } from '../../pty/program.js';
import { CommandLog } from '../../record/hooks/command-log.js';
import { Recorder } from '../../record/recorder.js';
import { savedVariables } from '../../record/saved-variables.js';
import { shellLine } from '../../stream/program.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Header } from '../../stream/header.js';
import type { Size } from '../../stream/size.js';
import { type Micros, MILLISECOND, SECOND } from '../../stream/time.js';
import { environmentOf } from '../environment.js';
import type { Action, Script } from '../script.js';
import { EnteredCommand, FINISHED_MS } from './entered-command.js';
import { HistoryView } from './history-view.js';

/** The program did not do what the script expects. */
export class ScriptFailure extends TermpipeError {
  constructor(
    message: string,
    readonly screen: readonly string[],
  ) {
    super(message);
  }
}

/** On a busy machine the kernel may take long to hand a key on, while the shell looks idle. */
const SURE_ECHO_MS = 500;

/** The last input, and how many reads of output there had been. */
interface Sent {
  readonly keys: string | Uint8Array;
  readonly reads: number;
  readonly time: Micros;
}

function headerOf(script: Script, size: Size, env: Environment, forReplay: boolean): Partial<Header> {
  const { command, variables, title, theme } = script;
  const header = { width: size.cols, height: size.rows, title, theme };
  const basic = { SHELL: command[0] ?? '', TERM: env.TERM ?? '' };
  if (!forReplay) return { ...header, env: basic };
  const saved = savedVariables(env, { forReplay, names: Object.keys(variables) });
  return { ...header, command: shellLine(command), env: { ...basic, ...saved }, termpipe: { start: command } };
}

export class ScriptedSession {
  readonly recorder: Recorder;
  readonly driver: Driver;
  readonly log: CommandLog;
  readonly command: EnteredCommand;
  hidden = false;
  sent: Sent = { keys: '', reads: 0, time: 0 };
  private readonly history = new HistoryView();

  constructor(
    readonly script: Script,
    withInput: boolean,
  ) {
    const size = this.inner(script.size);
    const env = environmentOf(script);
    this.recorder = new Recorder(headerOf(script, size, env, withInput));
    // A tape's film opens on the prompt.
    if (script.isTape) this.recorder.stopClock();
    this.log = new CommandLog({ command: script.command, env, cwd: script.cwd }, this.recorder);
    const keepsHistory = script.actions.some(({ id }) => id === 'ScrollView');
    const listener = {
      scrolling: (row: number) => this.history.keep(this.driver.screen, row),
      forgetting: () => this.history.forget(),
    };
    this.driver = new Driver({ ...this.log.options, size }, () => undefined, keepsHistory ? listener : undefined);
    this.command = new EnteredCommand(this.driver, this.log);
    const { session } = this.driver;
    this.log.attach(session);
    session.on('output', () => this.draw(this.history.close()));
    this.recorder.attach(session, { input: withInput, closes: !script.isTape });
    session.on('output', () => this.draw(this.history.open(this.driver.screen)));
  }

  /** Waits for the first prompt. A shell that we know is sure to have one, and may take longer. */
  async start(): Promise<void> {
    const { driver, log } = this;
    if (!log.obstacle)
      await driver.until(() => log.atPrompt || (driver.reads > 0 && driver.wantsInput(FINISHED_MS)), 10 * SECOND);
    await driver.until(() => driver.reads > 0 && driver.isSettled(FINISHED_MS), 2 * SECOND);
    if (!this.hidden) this.recorder.resume();
  }

  /** The size of the program's terminal. */
  inner({ cols, rows }: Size): Size {
    return { cols, rows: rows - this.script.commentRows };
  }

  async settle(limit = SECOND): Promise<void> {
    await this.driver.until(() => this.driver.isSettled(FINISHED_MS), limit);
  }

  async send(action: Action, keys: string | Uint8Array): Promise<void> {
    const { driver } = this;
    if (keys === '\r') {
      // The line must have been echoed to be known again.
      if (!driver.screen.onAlternate)
        await driver.until(() => driver.isSettled(), this.log.atPrompt ? SECOND : 50 * MILLISECOND);
      this.command.noteEnter();
    }
    if (driver.ended) throw this.failure(action, 'the shell ended before this action');
    this.scrollView(-Infinity);
    this.sent = { keys, reads: driver.reads, time: this.recorder.time };
    driver.type(keys);
  }

  /** Whether the last key has had an answer, or is to have none. At a prompt, text and Enter always have one. */
  get isAnswered(): boolean {
    const { driver, log, sent } = this;
    if (driver.reads > sent.reads) return !log.atPrompt || driver.isSettled(0);
    const isEchoed = log.atPrompt && typeof sent.keys === 'string' && /^[^\0-\f\x0e-\x1f\x7f]$/u.test(sent.keys);
    return driver.isSettled(isEchoed ? SURE_ECHO_MS : FINISHED_MS);
  }

  scrollView(up: number): void {
    this.history.move(up);
    this.draw(this.history.close() + this.history.open(this.driver.screen));
  }

  /** With `keep`, what follows stays in the recording, but takes no time. */
  hide(keep: boolean): void {
    this.hidden = true;
    if (keep) this.recorder.stopClock();
    else this.recorder.pause();
  }

  async show(): Promise<void> {
    const { recorder } = this;
    if (!this.hidden) return;
    await this.settle();
    const wasLeftOut = recorder.paused;
    this.hidden = false;
    recorder.resume();
    this.log.resumed();
    if (wasLeftOut) recorder.output(this.repaint());
  }

  /** Output that draws all that is to be seen now. */
  repaint(): string {
    const { screen } = this.driver;
    return screen.repaint() + this.history.drawing(screen);
  }

  get rows(): string[] {
    return this.driver.screen.lines(false).map(({ text }) => text);
  }

  failure({ where }: Action, problem: string): ScriptFailure {
    return new ScriptFailure(`${where}: ${problem}`, this.rows);
  }

  private draw(output: string): void {
    if (output !== '') this.recorder.output(output);
  }
}
