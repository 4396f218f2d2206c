import { operand } from '../lib/cli/command.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { minimum } from '../lib/edit/timing.js';
import { parseTime } from '../lib/stream/time.js';

export default filterCommand({
  summary: 'lengthen short pauses',
  args: { duration: operand('DURATION', parseTime, 'the shortest pause to keep'), ...rangeOptions },
  examples: [['tminimum 100ms demo.cast -o calm.cast', 'give every frame a tenth of a second']],
  filter: ({ duration, start, end }) => minimum(duration, rangesOf({ start, end })),
});
