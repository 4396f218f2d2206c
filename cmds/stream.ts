import { checkRecorder } from '../lib/cli/chain/places.js';
import { command, flag, option, program, text, withDefault } from '../lib/cli/command.js';
import { inputOptions } from '../lib/cli/input.js';
import { outputOptions } from '../lib/cli/output.js';
import { parseAddress } from '../lib/live/address.js';
import { clientOptions } from '../lib/live/cli/options.js';
import { stream } from '../lib/live/cli/stream.js';
import { parseServer } from '../lib/live/client/producer-address.js';
import { checkedName } from '../lib/live/protocol/refusal.js';

export default command({
  summary: 'share a stream live',
  args: {
    program: program('what to record; by default $SHELL, if standard input is a terminal'),
    name: option(
      'NAME',
      (word) => checkedName(word, 'a name'),
      "the stream's name; by default yours, with a random end",
    ),
    local: withDefault(
      { host: '127.0.0.1', port: 0 },
      option('HOST:PORT', parseAddress, 'serve viewers from here, with no relay'),
      /^(\S*:)?\d+$/,
    ),
    title: option('TEXT', text, "the stream's title"),
    command: option('COMMAND', text, 'record COMMAND with $SHELL -c', 'c'),
    ...clientOptions,
    server: option(
      'URL',
      parseServer,
      'the relay, or a whole ws:// or wss:// address; by default http://127.0.0.1:4144',
    ),
    ...inputOptions,
    ...outputOptions,
    overwrite: flag('when recording, replace the file of -o if it exists'),
  },
  examples: [
    ['tstream --local', 'share a shell from this machine'],
    [
      'termpipe rec then redact then stream --name build > build.cast',
      'share through a relay with secrets masked, and keep a copy',
    ],
  ],
  step: {
    runsProgram: true,
    check({ command: line, program: words, output }, place) {
      if (line !== undefined || words.length > 0) checkRecorder([output], place);
    },
  },
  run: stream,
});
