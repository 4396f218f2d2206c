import { flag, option, repeated } from '../lib/cli/command.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { oneOf } from '../lib/cli/value-parsers.js';
import { PARTS } from '../lib/edit/commands/tidy-report.js';
import { tidyTake } from '../lib/edit/commands/tidy-take.js';
import { promptOption } from '../lib/shell/cli/options.js';
import { parseTime } from '../lib/stream/time.js';

export default filterCommand({
  summary: 'make a take that was typed by hand look rehearsed',
  args: {
    failed: flag('also drop the commands that failed'),
    typing: option('DURATION', parseTime, "the time between keys; by default the take's own, without its hesitations"),
    pause: option('DURATION', parseTime, 'the wait at each prompt; by default as it was'),
    keep: repeated(
      'PART,...',
      (word) => word.split(',').map((part) => oneOf(PARTS)(part)),
      `leave these as they are: ${PARTS.join(', ')}`,
    ),
    prompt: promptOption,
  },
  shown: true,
  examples: [
    ['termpipe tidy --failed take.cast then maximum 1 then render-gif -o demo.gif', 'turn a sloppy take into a demo'],
    ['ttidy --typing 60ms --pause 1 --keep exit take.cast -o even.cast', 'give it an even pace'],
  ],
  filter(values) {
    const keep = values.keep.flat();
    warnUnused(values, [[keep.includes('typos'), ['typing'], 'with --keep typos']]);
    return tidyTake({ ...values, keep, warn });
  },
});
