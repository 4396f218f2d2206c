// The work of tstream: publishes its input, or a program that it records.
import { randomBytes } from 'node:crypto';
import { dieOf, interceptSignals } from '../../cli/exit.js';
import { inputPath, type InputValues, openInput } from '../../cli/input.js';
import { setRawMessages, warn } from '../../cli/messages.js';
import { writeRecording } from '../../cli/output.js';
import { isStandardOutput, isTerminal, STDERR, STDIN, STDOUT } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { changeHeader } from '../../edit/header-edits.js';
import type { Destination } from '../../record/cli/destination.js';
import { drain, pipe, type Recording } from '../../stream/recording.js';
import type { Address } from '../address.js';
import type { Remote } from '../client/connection.js';
import type { parseServer } from '../client/producer-address.js';
import { type Outlet, publishTo, Uplink } from '../client/publisher.js';
import { ownName, remoteFor } from '../client/settings.js';
import { type ClientValues, logsInByProvider } from './options.js';

export interface StreamValues extends Omit<ClientValues, 'server'>, InputValues {
  readonly program: readonly string[];
  readonly command?: string;
  readonly name?: string;
  readonly title?: string;
  readonly local?: Address;
  readonly server?: ReturnType<typeof parseServer>;
  readonly overwrite: boolean;
}

/** The size is left out, since a session has one too. */
const READING = ['input', 'from', 'timing', 'log-in', 'log-io', 'tlog-rec', 'encoding', 'geometry', 'lenient'] as const;

function warnOfOptions(values: StreamValues, records: boolean, saves: boolean): void {
  const local = values.local !== undefined;
  const whole = !local && Boolean(values.server?.producer);
  warnUnused(values, [
    [local, ['server', 'auth', 'token-file', 'ca', 'config'], 'with --local'],
    [whole, ['name', 'user', 'auth', 'token-file'], 'with a whole producer address'],
    [whole && !saves, ['title'], 'with a whole producer address'],
    [!local && logsInByProvider(values) && values.name !== undefined, ['user'], 'when a provider gives your name'],
    [records, READING, 'when a program is recorded'],
  ]);
  if (records && values.file !== undefined) warn('FILE has no effect when a program is recorded; to save it, use -o');
  warnUnused(values, [
    [isStandardOutput(values.output), ['overwrite'], 'without -o FILE'],
    [!records, ['overwrite'], 'unless a program is recorded, since -o replaces its file anyway'],
  ]);
}

async function remoteOf(values: StreamValues): Promise<Remote> {
  const { url: server, producer } = values.server ?? {};
  if (!producer) return remoteFor({ ...values, server }, warn);
  // A whole address is its own login. A token that is meant for the usual relay must not go there.
  return { ...(await remoteFor({ server, ca: values.ca, config: values.config, auth: 'plain' }, warn)), producer };
}

async function outletFor(values: StreamValues): Promise<Outlet> {
  const name = (user: string): string =>
    values.name ?? `${user.replace(/[^\w-]/g, '').slice(0, 32) || 'stream'}-${randomBytes(2).toString('hex')}`;
  const user = values.user ?? ownName();
  if (values.local) return (await import('../client/local-relay.js')).localOutlet(values.local, name(user), user);
  const remote = await remoteOf(values);
  // A notice on the terminal would land in the middle of the session.
  return new Uplink(remote, name(remote.user), (message, urgent) => (isTerminal(STDERR) && !urgent) || warn(message));
}

export async function stream(values: StreamValues): Promise<number | undefined> {
  const records =
    values.command !== undefined || values.program.length > 0 || (inputPath(values) === '-' && isTerminal(STDIN));
  const saves = values.output !== undefined || !isTerminal(STDOUT);
  const file = { output: values.output, overwrite: values.overwrite };
  const files = records && !isStandardOutput(file.output) ? await import('../../record/cli/destination.js') : undefined;
  // It is opened only once the relay has agreed, so that a refusal costs no old recording.
  await files?.checkDestination(file);
  warnOfOptions(values, records, saves);
  const outlet = await outletFor(values);
  const filters = [
    ...(values.title === undefined ? [] : [changeHeader([['title', values.title]])]),
    publishTo(outlet.channel),
  ];
  const passOn = (recording: Recording): Promise<void> =>
    saves ? writeRecording(recording, values) : drain(recording);
  const announce = async (): Promise<void> => warn(`streaming at ${await outlet.start()}`);
  let status;
  try {
    if (records) {
      const { commandOf, record } = await import('../../record/cli/record.js');
      commandOf(values);
      outlet.channel.title = values.title;
      await announce();
      const fileless = {
        path: '-',
        unnamed: false,
        format: 'v2',
        withInput: false,
        piped: saves,
        write: passOn,
      } as const;
      const open = async (interactive: boolean): Promise<Destination> =>
        (await files?.openDestination(file, interactive)) ?? fileless;
      status = await record(values, open, filters);
    } else {
      // A recorder earlier in the pipeline may have made the terminal raw.
      setRawMessages(isTerminal(STDERR));
      const recording = await pipe(await openInput(values, { raw: 'shown', atOnce: true }), ...filters);
      // Viewers are told that the stream is over.
      interceptSignals(
        (signal) =>
          void outlet
            .finish()
            .catch(() => undefined)
            .then(() => dieOf(signal)),
      );
      await Promise.all([announce(), passOn(recording)]);
    }
  } catch (error) {
    await outlet.finish().catch(() => undefined);
    throw error;
  }
  await outlet.finish();
  return status;
}
