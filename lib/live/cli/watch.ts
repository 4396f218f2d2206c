// The work of twatch: lists, saves or shows a relay's streams.
import { unescape as unescapeUrl } from 'node:querystring';
import { finalOutput } from '../../cli/chain/step.js';
import { atEnd, interceptSignals, onEveryExit } from '../../cli/exit.js';
import { takesColour, warn } from '../../cli/messages.js';
import { checkOutput, listingKind, writeOutput, writeRecording } from '../../cli/output.js';
import { isStandardOutput, isTerminal, STDERR, STDOUT } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { UsageError } from '../../cli/usage.js';
import { Tty } from '../../pty/tty.js';
import { printableJson } from '../../stream/json.js';
import type { Recording } from '../../stream/recording.js';
import { parseUrl } from '../../stream/url.js';
import type { Listing } from '../channel.js';
import { listStreams, type Remote } from '../client/connection.js';
import { remoteFor } from '../client/settings.js';
import { watchStream } from '../client/watcher.js';
import { streamTable } from '../stream-table.js';
import { type ClientValues, logsInByProvider } from './options.js';

export interface WatchValues extends ClientValues {
  readonly name?: string;
  readonly list: boolean;
  readonly json: boolean;
  readonly output?: string;
}

async function save(remote: Remote, name: string, values: WatchValues): Promise<void> {
  // A signal is the usual way to stop, so what has come is kept.
  const stop = new AbortController();
  if (!isStandardOutput(finalOutput(values.output))) interceptSignals(() => stop.abort());
  atEnd(() => stop.abort());
  return writeRecording(
    await watchStream(remote, name, stop.signal, (message) => isTerminal(STDERR) || warn(message)),
    values,
  );
}

/** Without a name, a menu opens. */
async function show(remote: Remote, name: string | undefined, terminal: Tty): Promise<void> {
  const browser = new (await import('../../play/stream-browser.js')).Browser(terminal);
  onEveryExit(() => browser.close());
  const open = (chosen: string, signal: AbortSignal): Promise<Recording> =>
    watchStream(remote, chosen, signal, () => undefined);
  if (name !== undefined) return browser.watch((signal) => open(name, signal));
  await browser.browse<Listing>({
    list: () => listStreams(remote),
    table: (streams, window, margin) => streamTable(streams, { ...window, margin, colour: takesColour(STDOUT) }),
    open: (stream, signal) => open(stream.name, signal),
  });
}

export async function watch(values: WatchValues): Promise<void> {
  const link = /^https?:\/\//.test(values.name ?? '') ? parseUrl(values.name ?? '') : undefined;
  const name = link ? /^\/s\/([^/]+)$/.exec(link.pathname)?.map((part) => unescapeUrl(part))[1] : values.name;
  const terminal = isStandardOutput(values.output) && isTerminal(STDOUT);
  const lists = values.list || values.json;
  if (name === undefined && !terminal && !lists) throw new UsageError('NAME is missing, and a menu needs a terminal');
  warnUnused(values, [[link !== undefined, ['server'], 'with a link, which names its relay']]);
  if (lists && name !== undefined) warn(`a stream's name has no effect with --${values.json ? 'json' : 'list'}`);
  warnUnused(values, [[logsInByProvider(values), ['user'], 'when a provider gives your name']]);
  const kind = listingKind(values);
  if (lists) checkOutput(values.output, kind);
  const remote = await remoteFor({ ...values, server: link ?? values.server }, warn);
  if (lists) {
    const streams = await listStreams(remote);
    return writeOutput(
      [`${kind === 'json' ? printableJson(streams) : streamTable(streams).join('\n')}\n`],
      values.output,
    );
  }
  const own = terminal ? Tty.open(STDOUT) : undefined;
  return own ? show(remote, name, own) : save(remote, name ?? '', values);
}
