import { unescape as unescapeUrl } from 'node:querystring';
import { command, flag, optionalOperand, text } from '../lib/cli/command.js';
import { atEnd, interceptSignals, onEveryExit } from '../lib/cli/exit.js';
import { takesColour, warn } from '../lib/cli/messages.js';
import { outputOptions, writeOutput, writeRecording } from '../lib/cli/output.js';
import { isStandardOutput, isTerminal, STDERR, STDOUT } from '../lib/cli/standard-streams.js';
import { UsageError } from '../lib/cli/usage.js';
import type { Listing } from '../lib/live/channel.js';
import { clientOptions, logsInByProvider, warnUnused } from '../lib/live/cli/options.js';
import { listStreams } from '../lib/live/client/connection.js';
import { remoteFor } from '../lib/live/client/settings.js';
import { watchStream } from '../lib/live/client/watcher.js';
import { streamTable } from '../lib/live/stream-table.js';
import { Tty } from '../lib/pty/tty.js';
import { printableJson } from '../lib/stream/json.js';
import type { Recording } from '../lib/stream/recording.js';
import { parseUrl } from '../lib/stream/url.js';

export default command({
  summary: 'watch a live stream',
  args: {
    name: optionalOperand('NAME', text, "a stream's name or link; without one, a menu opens"),
    list: flag('list the streams'),
    json: flag('list them as JSON'),
    ...clientOptions,
    ...outputOptions,
  },
  examples: [
    ['twatch', 'choose a stream from a menu'],
    ['twatch build > build.cast', 'record one'],
  ],
  async run(values) {
    const link = /^https?:\/\//.test(values.name ?? '') ? parseUrl(values.name ?? '') : undefined;
    const name = link ? /^\/s\/([^/]+)$/.exec(link.pathname)?.map((part) => unescapeUrl(part))[1] : values.name;
    const terminal = isStandardOutput(values.output) && isTerminal(STDOUT);
    const lists = values.list || values.json;
    if (name === undefined && !terminal && !lists) throw new UsageError('NAME is missing, and a menu needs a terminal');
    if (link) warnUnused(values, ['server'], 'with a link, which names its relay');
    if (lists && name !== undefined) warn(`a stream's name has no effect with --${values.json ? 'json' : 'list'}`);
    if (logsInByProvider(values)) warnUnused(values, ['user'], 'when a provider gives your name');
    const remote = await remoteFor({ ...values, server: link ?? values.server }, warn);
    if (lists) {
      const streams = await listStreams(remote);
      return writeOutput(
        [`${values.json ? printableJson(streams) : streamTable(streams).join('\n')}\n`],
        values.output,
      );
    }
    const own = terminal ? Tty.open(STDOUT) : undefined;
    if (!own) {
      // A signal is the usual way to stop, so what has come is kept.
      const stop = new AbortController();
      if (!isStandardOutput(values.output)) interceptSignals(() => stop.abort());
      atEnd(() => stop.abort());
      return writeRecording(
        await watchStream(remote, name ?? '', stop.signal, (message) => isTerminal(STDERR) || warn(message)),
        values,
      );
    }
    const browser = new (await import('../lib/play/stream-browser.js')).Browser(own);
    onEveryExit(() => browser.close());
    const open = (chosen: string, signal: AbortSignal): Promise<Recording> =>
      watchStream(remote, chosen, signal, () => undefined);
    if (name !== undefined) return browser.watch((signal) => open(name, signal));
    await browser.browse<Listing>({
      list: () => listStreams(remote),
      table: (streams, window, margin) => streamTable(streams, { ...window, margin, colour: takesColour(STDOUT) }),
      open: (stream, signal) => open(stream.name, signal),
    });
  },
});
