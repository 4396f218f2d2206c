// Records a program that the user sees and types into.
import { fstatSync } from 'node:fs';
import { copyToStandardOutput, endOnSignals } from '../../cli/child-program.js';
import { EXIT_ERROR, onEveryExit } from '../../cli/exit.js';
import { notice, setRawMessages, warn } from '../../cli/messages.js';
import { isTerminal, STDERR, STDOUT } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import { loadFormat } from '../../formats/table.js';
import { holdTerminal } from '../../pty/hold.js';
import { loadBinding } from '../../pty/native.js';
import { inForeground } from '../../pty/process-state.js';
import { checkProgram, type Environment, userShell } from '../../pty/program.js';
import { UserTerminal } from '../../pty/user-terminal.js';
import { explain, OutputClosed } from '../../stream/errors.js';
import type { Header } from '../../stream/header.js';
import { LF } from '../../stream/line-splitting.js';
import { shellLine } from '../../stream/program.js';
import { type Filter, pipe, stepFilter } from '../../stream/recording.js';
import type { Size } from '../../stream/size.js';
import { type Micros, SECOND } from '../../stream/time.js';
import { CommandLog } from '../hooks/command-log.js';
import { prefixCommands } from '../prefix-key.js';
import { Recorder } from '../recorder.js';
import { savedVariables } from '../saved-variables.js';
import type { Destination } from './destination.js';

export interface RecordValues extends Partial<Size> {
  readonly command?: string;
  readonly commands?: boolean;
  readonly program: readonly string[];
  readonly title?: string;
  readonly 'idle-time-limit'?: Micros;
  readonly env?: readonly string[];
  readonly cwd?: string;
  readonly echo?: 'auto' | 'always' | 'never';
  readonly quiet?: boolean;
  readonly 'output-limit'?: number;
  readonly 'prefix-key'?: number;
}

/** Ctrl-\ */
const DEFAULT_PREFIX = 0x1c;
const NO_PREFIX = -1;

/** A message would disturb the program's screen, so a pause shows in the window's title, which is then put back. */
const PAUSED = '\x1b[22;2t\x1b]2;recording paused\x07\x07';
const RESUMED = '\x1b[23;2t';

/** The program and its arguments, once it is sure that they can be run. */
export function commandOf({ command: line, program, cwd = '.' }: RecordValues): readonly string[] {
  if (line !== undefined && program.length > 0) throw new UsageError('-c and a program after -- exclude each other');
  const command = program.length > 0 ? program : [userShell(), ...(line === undefined ? [] : ['-c', line])];
  loadBinding();
  checkProgram(command[0] ?? '', cwd, process.env);
  return command;
}

function headerOf(values: RecordValues, size: Size, env: Environment, forReplay: boolean): Partial<Header> {
  const { program, 'idle-time-limit': idle } = values;
  return {
    width: size.cols,
    height: size.rows,
    idle_time_limit: idle === undefined ? undefined : idle / SECOND,
    command: program.length > 0 ? shellLine(program) : values.command,
    title: values.title,
    env: savedVariables(env, { forReplay, names: values.env }),
    termpipe: { start: program.length > 0 && forReplay ? program : undefined },
  };
}

/** Drops output and input once about `limit` bytes have gone to the files. */
const limited = (limit: number, isCast: boolean, onLimit: () => void): Filter =>
  stepFilter(() => {
    let total = 0;
    return {
      event(event, out) {
        if (total > limit && event.code !== 'x') return;
        out.push(event);
        total += Buffer.byteLength(isCast ? event.json : event.text) + (isCast ? 18 : 12);
        if (total > limit && event.code !== 'x') onLimit();
      },
    };
  });

/** Runs the session, and returns its exit status. `open` is called once the program is known to exist. */
export async function record(
  values: RecordValues,
  open: (interactive: boolean) => Promise<Destination>,
  filters: readonly Filter[] = [],
): Promise<number> {
  const command = commandOf(values);
  const user = new UserTerminal(values);
  const destination = await open(user.interactive);
  const { path, piped, withInput } = destination;
  const { json = false, replays = false } = await loadFormat(destination.format);
  warnUnused(values, [
    [!user.interactive && values['prefix-key'] !== NO_PREFIX, ['prefix-key'], 'unless the input is a terminal'],
  ]);
  const notify = values.quiet || piped || path === '-' ? () => undefined : notice;
  notify(
    `recording to ${path}${values.command === undefined && values.program.length === 0 ? '; exit to finish' : ''}`,
  );

  // As with script(1), a command's output goes down a pipe instead of to the terminal.
  const copies = !piped && !(user.terminal && isTerminal(STDOUT));
  if (copies && command.length > 1 && fstatSync(STDOUT).isFIFO()) user.shows = false;
  const release = user.terminal && piped && inForeground() ? await holdTerminal() : undefined;
  const size = user.size();
  const env = { ...process.env, TERM: process.env.TERM ?? 'xterm-256color', SCRIPT: path, TERMPIPE_REC: '1' };
  const recorder = new Recorder(headerOf(values, size, env, replays || withInput));
  const launch = { command, env, cwd: values.cwd };
  const log = values.commands ? new CommandLog(launch, recorder) : undefined;
  if (log?.obstacle) warn(`--commands has no effect, since ${log.obstacle}`);
  const togglePause = (): void => {
    if (recorder.paused) recorder.resume();
    else recorder.pause();
    if (!recorder.paused) log?.resumed();
    user.terminal?.write(recorder.paused ? PAUSED : RESUMED);
  };
  const leave = (): void => {
    if (recorder.paused) togglePause();
    user.close();
    setRawMessages(false);
    release?.();
  };
  onEveryExit(leave);
  // Every event is written at once. Without a listener, Node would start its debugger.
  process.on('SIGUSR1', () => void recorder.flush());

  const settings = values.echo === 'never' ? ['-echo'] : values.echo === 'always' ? ['echo'] : [];
  const keys = prefixCommands(values['prefix-key'] ?? DEFAULT_PREFIX, { p: togglePause, m: () => recorder.marker() });
  const session = user.start({ ...(log?.options ?? launch), size, settings }, keys);
  log?.attach(session);
  setRawMessages(user.interactive && isTerminal(STDERR));
  recorder.attach(session, { input: withInput });
  let midLine = false;
  session.on('output', (bytes) => {
    midLine = user.shows && bytes.at(-1) !== LF;
  });
  if (copies) copyToStandardOutput(session, () => undefined);
  endOnSignals(session, user.interactive);
  session.prependOnceListener('exit', () => {
    if (!recorder.paused) return;
    togglePause();
    warn('the recording was paused when the session ended');
  });
  session.once('exit', leave);

  const limit = values['output-limit'];
  const onLimit = (): void => {
    warn('the output limit is reached, so the session ends');
    session.end();
  };
  try {
    await destination.write(await pipe(recorder, ...filters), limit ? limited(limit, json, onLimit) : undefined);
    const status = await session.wait();
    if (log && !log.obstacle && !log.heard)
      warn('--commands had no effect, since the shell never reported; its start-up files may start another program');
    notify(`the recording is in ${path}`, midLine);
    return status;
  } catch (error) {
    recorder.close();
    const closed = error instanceof OutputClosed;
    if (!user.interactive || session.status !== undefined) {
      session.end();
      await session.wait();
      throw error;
    }
    warn(`${closed ? 'the reader went away' : explain(error)}; the session goes on unrecorded`);
    const status = await session.wait();
    return closed ? status : EXIT_ERROR;
  }
}
