import { command, flag, optionalOperand, text } from '../lib/cli/command.js';
import { outputOptions } from '../lib/cli/output.js';
import { clientOptions } from '../lib/live/cli/options.js';
import { watch } from '../lib/live/cli/watch.js';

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
  step: { isLive: true },
  run: watch,
});
