import { operand } from '../lib/cli/command.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { quantize } from '../lib/edit/timing.js';
import { parseTime } from '../lib/stream/time.js';

export default filterCommand({
  summary: 'give one length to the pauses between two lengths',
  args: {
    min: operand('MIN', parseTime, 'the shortest pause to change'),
    max: operand('MAX', parseTime, 'the longest pause to change'),
    duration: operand('DURATION', parseTime, 'the length that they get'),
    ...rangeOptions,
  },
  examples: [['tquantize 50ms 500ms 100ms demo.cast -o even.cast', 'even out the typing']],
  filter: ({ min, max, duration, start, end }) => quantize(min, max, duration, rangesOf({ start, end })),
});
