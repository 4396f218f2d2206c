import { operand } from '../lib/cli/command.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { positiveNumber } from '../lib/cli/value-parsers.js';
import { commandFilter, commandOptions } from '../lib/edit/cli/command-options.js';
import { speed } from '../lib/edit/timing.js';

export default filterCommand({
  summary: 'speed a recording up or slow it down',
  args: {
    factor: operand('FACTOR', positiveNumber, 'what to divide pauses by; below 1 slows down'),
    ...rangeOptions,
    ...commandOptions("change only a command's output"),
  },
  examples: [
    ['tspeed 2 demo.cast -o fast.cast', 'double the speed'],
    ['tspeed 10 -s 2 -e 6 demo.cast | tplay', 'hurry through one part'],
    ['tspeed 20 --command sleep take.cast', 'hurry through what one command prints'],
  ],
  filter: async (values) =>
    (await commandFilter(values, (filters, selectors, options) =>
      filters.speedCommands(values.factor, selectors, options),
    )) ?? speed(values.factor, rangesOf(values)),
});
