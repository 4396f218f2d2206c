import { renderCommand } from '../lib/cli/filter-command.js';
import { LONG_ANIMATION, withSteadyHeap } from '../lib/cli/steady-heap.js';
import { animationOptions, checkImageOptions, imageOptions, imageRequest } from '../lib/render/cli/options.js';
import { renderGif } from '../lib/render/image/render.js';

export default renderCommand({
  summary: 'make an animated GIF',
  args: { ...animationOptions, ...imageOptions },
  examples: [['trender-gif --idle-time-limit 1 --theme dracula demo.cast -o demo.gif', 'make a brisk animation']],
  raw: 'shown',
  check: checkImageOptions,
  writes: () => 'gif',
  render: (recording, values) => withSteadyHeap(renderGif(recording, imageRequest(values)), LONG_ANIMATION),
});
