import { randomBytes } from 'node:crypto';
import { command, flag, option, program, text, type Values, withDefault } from '../lib/cli/command.js';
import { dieOf, interceptSignals } from '../lib/cli/exit.js';
import { inputOptions, inputPath, openInput } from '../lib/cli/input.js';
import { setRawMessages, warn } from '../lib/cli/messages.js';
import { outputOptions, writeRecording } from '../lib/cli/output.js';
import { isStandardOutput, isTerminal, STDERR, STDIN, STDOUT } from '../lib/cli/standard-streams.js';
import { changeHeader } from '../lib/edit/header-edits.js';
import { parseAddress } from '../lib/live/address.js';
import { clientOptions, logsInByProvider, warnUnused } from '../lib/live/cli/options.js';
import type { Remote } from '../lib/live/client/connection.js';
import { parseServer } from '../lib/live/client/producer-address.js';
import { type Outlet, publishTo, Uplink } from '../lib/live/client/publisher.js';
import { ownName, remoteFor } from '../lib/live/client/settings.js';
import { checkedName } from '../lib/live/protocol/refusal.js';
import type { Destination } from '../lib/record/cli/destination.js';
import { drain, pipe, type Recording } from '../lib/stream/recording.js';

const args = {
  program: program('what to record when standard input is a terminal; by default $SHELL'),
  name: option('NAME', (word) => checkedName(word, 'a name'), "the stream's name; by default yours, with a random end"),
  local: withDefault(
    { host: '127.0.0.1', port: 0 },
    option('HOST:PORT', parseAddress, 'serve viewers from here, with no relay'),
    /^(\S*:)?\d+$/,
  ),
  title: option('TEXT', text, "the stream's title"),
  command: option('COMMAND', text, 'record COMMAND with $SHELL -c', 'c'),
  ...clientOptions,
  server: option('URL', parseServer, 'the relay, or a whole ws:// or wss:// address; by default http://127.0.0.1:4144'),
  ...inputOptions,
  ...outputOptions,
  overwrite: flag('when recording, replace the file of -o if it exists'),
};

/** The size is left out, since a session has one too. */
const READING = ['input', 'from', 'timing', 'log-in', 'log-io', 'encoding', 'geometry', 'lenient'] as const;

function warnOfOptions(values: Values<typeof args>, records: boolean, saves: boolean): void {
  if (values.local) warnUnused(values, ['server', 'auth', 'token-file', 'ca', 'config'], 'with --local');
  else if (values.server?.producer) {
    warnUnused(values, ['name', 'user', 'auth', 'token-file'], 'with a whole producer address');
    if (!saves) warnUnused(values, ['title'], 'with a whole producer address');
  } else if (logsInByProvider(values) && values.name !== undefined)
    warnUnused(values, ['user'], 'when a provider gives your name');
  if (records) warnUnused(values, READING, 'when a program is recorded');
  if (records && values.file !== undefined) warn('FILE has no effect when a program is recorded; to save it, use -o');
  if (isStandardOutput(values.output)) warnUnused(values, ['overwrite'], 'without -o FILE');
  else if (!records)
    warnUnused(values, ['overwrite'], 'unless a program is recorded, since -o replaces its file anyway');
}

async function remoteOf(values: Values<typeof args>): Promise<Remote> {
  const { url: server, producer } = values.server ?? {};
  if (!producer) return remoteFor({ ...values, server }, warn);
  // A whole address is its own login. A token that is meant for the usual relay must not go there.
  return { ...(await remoteFor({ server, ca: values.ca, config: values.config, auth: 'plain' }, warn)), producer };
}

async function outletFor(values: Values<typeof args>): Promise<Outlet> {
  const name = (user: string): string =>
    values.name ?? `${user.replace(/[^\w-]/g, '').slice(0, 32) || 'stream'}-${randomBytes(2).toString('hex')}`;
  const user = values.user ?? ownName();
  if (values.local)
    return (await import('../lib/live/client/local-relay.js')).localOutlet(values.local, name(user), user);
  const remote = await remoteOf(values);
  // A notice on the terminal would land in the middle of the session.
  return new Uplink(remote, name(remote.user), (message, urgent) => (isTerminal(STDERR) && !urgent) || warn(message));
}

export default command({
  summary: 'share a stream live',
  args,
  examples: [
    ['tstream --local', 'share a shell from this machine'],
    [
      'trec | tredact | tstream --name build > build.cast',
      'share through a relay with secrets masked, and keep a copy',
    ],
  ],
  async run(values) {
    const records =
      values.command !== undefined || values.program.length > 0 || (inputPath(values) === '-' && isTerminal(STDIN));
    const saves = values.output !== undefined || !isTerminal(STDOUT);
    const file = { output: values.output, overwrite: values.overwrite };
    const files =
      records && !isStandardOutput(file.output) ? await import('../lib/record/cli/destination.js') : undefined;
    // It is opened only once the relay has agreed, so that a refusal costs no old recording.
    files?.checkDestination(file);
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
        const { commandOf, record } = await import('../lib/record/cli/record.js');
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
        const recording = await pipe(await openInput(values, { raw: 'exact', atOnce: true }), ...filters);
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
  },
});
