import { flag, operand, text } from '../lib/cli/command.js';
import { regexOperand } from '../lib/cli/edit-options.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { textReplace } from '../lib/edit/text.js';
import { compilePattern } from '../lib/match/pattern.js';
import { compileReplacement } from '../lib/match/replacement.js';

export default filterCommand({
  summary: 'replace text in the output',
  args: {
    regex: regexOperand,
    template: operand('REPLACEMENT', text, 'the new text, in which \\1 and \\g<name> stand for groups'),
    ...rangeOptions,
    fixed: flag('take REGEX and REPLACEMENT as plain strings', 'F'),
    across: flag('also match across frames and through colours'),
  },
  raw: 'exact',
  examples: [
    ["ttext-replace '/home/\\w+' '~' demo.cast", 'shorten paths'],
    ['ttext-replace --across make just demo.cast', 'rename a command that was typed key by key'],
  ],
  async filter({ regex, template, fixed, across, start, end }) {
    const pattern = compilePattern(regex, { fixed, lines: across });
    const replace = across ? (await import('../lib/edit/replace-across.js')).replaceAcross : textReplace;
    return replace(
      pattern,
      fixed ? () => template : compileReplacement(template, pattern),
      rangesOf({ start, end }),
      warn,
    );
  },
});
