import { flag, onlyIf, operand, option, text } from '../lib/cli/command.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { timeOperand } from '../lib/cli/position-options.js';
import { caption } from '../lib/edit/caption.js';
import { parseTime } from '../lib/stream/time.js';

const automatic = (options: ReadonlySet<string>): boolean => options.has('markers') || options.has('keys');

export default filterCommand({
  summary: 'show captions in an extra row',
  args: {
    at: onlyIf((words, options) => !automatic(options) || words.length >= 2, timeOperand),
    text: onlyIf((words, options) => !automatic(options) || options.has('at'), operand('TEXT', text, 'the caption')),
    duration: option(
      'DURATION',
      parseTime,
      'how long a caption stays; by default until the next, and 2 s for keys',
      'd',
    ),
    top: flag('put the row above the screen, not below'),
    markers: flag("show each marker's label; TIME and TEXT may then be left out"),
    keys: flag('show recorded keystrokes; likewise'),
  },
  shown: true,
  examples: [
    ["tcaption 1 'First, build it' --duration 3 demo.cast | tplay", 'explain a step'],
    ['tcaption --markers --top demo.cast -o chapters.cast', 'show the current chapter'],
  ],
  filter: caption,
});
