import { repaintFlag } from '../lib/cli/edit-options.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { commandFilter, commandOptions } from '../lib/edit/cli/command-options.js';
import { copy } from '../lib/edit/copy.js';

export default filterCommand({
  summary: 'keep only a range of frames',
  args: { ...rangeOptions, ...commandOptions('keep a command with its output'), repaint: repaintFlag },
  shown: true,
  examples: [
    ['tcopy -s 2 -e 6 --repaint demo.cast -o part.cast', 'keep four seconds, starting with the screen as it was'],
    ['tcopy demo.cast', 'drop the pause before the first frame'],
    ['tcopy --command -2 take.cast', 'keep only the last command but one'],
  ],
  filter: async (values) =>
    (await commandFilter(values, (filters, selectors, options) => filters.copyCommands(selectors, options))) ??
    copy(rangesOf(values), { repaint: values.repaint, warn }),
});
