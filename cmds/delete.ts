import { filterCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { timeOperand } from '../lib/cli/position-options.js';
import { deleteFrame } from '../lib/edit/frames.js';

export default filterCommand({
  summary: 'remove one frame',
  args: { time: timeOperand },
  shown: true,
  examples: [['tdelete 2.5 steps.cast', 'remove the frame at 2.5 s and its pause']],
  filter: ({ time }) => deleteFrame(time, warn),
});
