import { onlyIf, operand, optionalOperand, text } from '../lib/cli/command.js';
import { textOptions } from '../lib/cli/edit-options.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { timeOperand } from '../lib/cli/position-options.js';
import { insert } from '../lib/edit/insert.js';
import { frameText } from '../lib/match/replacement.js';
import { parseTime } from '../lib/stream/time.js';

export default filterCommand({
  summary: 'add a frame',
  args: {
    time: timeOperand,
    duration: operand('DURATION', parseTime, "the new frame's pause"),
    text: operand('TEXT', text, 'its text'),
    code: onlyIf(
      ([word = '', ...rest], options) =>
        /^[^-]$/.test(word) || (word !== '' && (rest.length > 0 || options.has('input'))),
      optionalOperand('CODE', text, 'its code, such as m; by default o, for output'),
    ),
    ...textOptions,
  },
  examples: [
    ["tinsert 2 1.5 -b '# now we build' demo.cast -o told.cast", 'add a line and a pause to read it'],
    ["tinsert 0 0 --escapes '\\e[2J' demo.cast", 'start by clearing the screen'],
  ],
  filter: (values) => insert(values.time, values.duration, frameText(values), values.code),
});
