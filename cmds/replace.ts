import { operand, text } from '../lib/cli/command.js';
import { textOptions } from '../lib/cli/edit-options.js';
import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { timeOperand } from '../lib/cli/position-options.js';
import { replaceFrame } from '../lib/edit/frames.js';
import { frameText } from '../lib/match/replacement.js';

export default filterCommand({
  summary: "change one frame's text",
  args: { time: timeOperand, text: operand('TEXT', text, 'the new text'), ...textOptions },
  examples: [["treplace 1 -b '% make all' steps.cast", 'rewrite the frame at 1 s']],
  filter: (values) => replaceFrame(values.time, frameText(values), warn),
});
