import { flag } from '../lib/cli/command.js';
import { repaintFlag } from '../lib/cli/edit-options.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { commandFilter, commandOptions } from '../lib/edit/cli/command-options.js';
import { cut } from '../lib/edit/cut.js';

export default filterCommand({
  summary: 'remove a range of frames',
  args: {
    ...rangeOptions,
    ...commandOptions('remove a command with its output'),
    adjust: flag('remove exactly END minus START, not whole frames', 'a'),
    repaint: repaintFlag,
  },
  shown: true,
  examples: [
    ['tcut -s 1 -e 5 demo.cast -o short.cast', 'remove what happens from 1 s to 5 s'],
    ['tcut -s 1 -e 2 -s 5 -e 6 demo.cast', "remove two ranges, both in the input's times"],
    ['tcut -s end-2 demo.cast', 'drop the last two seconds'],
    ["tcut --command 2 --command '^ls' take.cast", 'remove commands as if they had never been run'],
  ],
  filter: async (values) =>
    (await commandFilter(values, (filters, selectors, options) => filters.cutCommands(selectors, options))) ??
    cut(rangesOf(values), { adjust: values.adjust, repaint: values.repaint, warn }),
});
