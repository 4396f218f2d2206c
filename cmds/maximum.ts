import { operand } from '../lib/cli/command.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { maximum } from '../lib/edit/timing.js';
import { parseTime } from '../lib/stream/time.js';

export default filterCommand({
  summary: 'shorten long pauses',
  args: { duration: operand('DURATION', parseTime, 'the longest pause to keep'), ...rangeOptions },
  examples: [['tmaximum 500ms demo.cast -o brisk.cast', 'let no pause last over half a second']],
  filter: ({ duration, start, end }) => maximum(duration, rangesOf({ start, end })),
});
