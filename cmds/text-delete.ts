import { fixedFlag, regexOperand } from '../lib/cli/edit-options.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { textDelete } from '../lib/edit/text.js';
import { compilePattern } from '../lib/match/pattern.js';

export default filterCommand({
  summary: 'remove matching output frames',
  args: { regex: regexOperand, ...rangeOptions, fixed: fixedFlag },
  raw: 'exact',
  examples: [["ttext-delete 'working' steps.cast", 'remove a spinner and the time that it took']],
  filter: ({ regex, fixed, start, end }) =>
    textDelete(compilePattern(regex, { fixed }), rangesOf({ start, end }), warn),
});
