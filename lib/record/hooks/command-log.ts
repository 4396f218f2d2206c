import { randomBytes } from 'node:crypto';
import type { Session, SessionOptions } from '../../pty/session.js';
import { SHELL_CODE } from '../../shell/turn.js';
import type { Recorder } from '../recorder.js';
import { type Launch, withHooks } from './launch.js';
import { ReportSieve } from './reports.js';

/** Starts a shell with hooks, and turns its reports into a recorder's events. */
export class CommandLog {
  /** What to start the session with. */
  readonly options: Launch & Pick<SessionOptions, 'sieve'>;
  /** Why no command can be learnt, if that is so. The program then starts as it was given. */
  readonly obstacle: string | undefined;
  /** Whether the shell has reported anything. */
  heard = false;
  /** How many prompts there have been, whether the last still waits, and the status that it came with. */
  prompts = 0;
  atPrompt = false;
  status: number | undefined;
  /** Told of each command's status as it is recorded. */
  onStatus: ((status: number) => void) | undefined;
  /** The recorded `run` that has no `done` yet. */
  private running: string | undefined;
  /** The prompt that came in a pause, while it is still waiting. */
  private missedPrompt: string | undefined;
  private typedInPause = false;

  constructor(
    launch: Launch,
    private readonly recorder: Recorder,
  ) {
    const key = randomBytes(12).toString('hex');
    const hooked = withHooks(launch, key);
    this.obstacle = 'obstacle' in hooked ? hooked.obstacle : undefined;
    this.options =
      'obstacle' in hooked ? launch : { ...launch, ...hooked, sieve: new ReportSieve(key, (text) => this.read(text)) };
  }

  /** Watches for keys in a pause, which must not come to light as a command's text. */
  attach(session: Session): void {
    session.on('input', (keys) => {
      // fish asks the terminal questions at each prompt, and the answers are no typing.
      const typed = keys.toString('latin1').replace(/\x1b\[[?>]?[\d;]*[cRnu]/g, '');
      this.typedInPause ||= this.recorder.paused && typed !== '';
    });
  }

  /** To be called when a pause has ended, since the directory may have changed in it. */
  resumed(): void {
    if (this.missedPrompt !== undefined) this.recorder.add(SHELL_CODE, this.missedPrompt);
    this.missedPrompt = undefined;
  }

  private read(report: string): void {
    const { recorder, running } = this;
    const [kind, detail] = report.split(' ', 2);
    this.heard = true;
    this.running = undefined;
    this.atPrompt = kind === 'prompt';
    if (kind === 'done') this.status = Number(detail);
    if (kind === 'prompt') {
      this.prompts++;
      this.typedInPause = false;
    }
    if (recorder.paused) {
      this.missedPrompt = kind === 'prompt' ? report : undefined;
    } else if (kind === 'run') {
      this.running = report;
      // bash runs pasted lines one by one, and names the same again if its history did not take the next.
      recorder.add(SHELL_CODE, this.typedInPause || report === running ? 'run' : report);
    } else if (kind === 'prompt' || (kind === 'done' && running !== undefined)) {
      recorder.add(SHELL_CODE, report);
      if (kind === 'done') this.onStatus?.(Number(detail));
    }
  }
}
