import { fixedFlag, regexOperand } from '../lib/cli/edit-options.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { textMerge } from '../lib/edit/text.js';
import { compilePattern } from '../lib/match/pattern.js';

export default filterCommand({
  summary: 'merge runs of matching output frames',
  args: {
    regex: regexOperand,
    ...rangeOptions,
    fixed: fixedFlag,
  },
  raw: 'exact',
  examples: [["ttext-merge 'working' steps.cast", 'keep only the first frame of a spinner']],
  filter: ({ regex, fixed, start, end }) => textMerge(compilePattern(regex, { fixed }), rangesOf({ start, end }), warn),
});
