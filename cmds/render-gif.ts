import { renderCommand } from '../lib/cli/filter-command.js';
import { steadyHeap } from '../lib/cli/steady-heap.js';
import { imageSettings } from '../lib/render/cli/image-settings.js';
import { animationOptions, checkImageOptions, imageOptions } from '../lib/render/cli/options.js';
import { animationOf } from '../lib/render/image/animation.js';

export default renderCommand({
  summary: 'make an animated GIF',
  args: { ...animationOptions, ...imageOptions },
  examples: [['trender-gif --idle-time-limit 1 --theme dracula demo.cast -o demo.gif', 'make a brisk animation']],
  raw: 'shown',
  check: checkImageOptions,
  writes: () => 'gif',
  async render(recording, values) {
    steadyHeap();
    const settings = imageSettings(values, recording.header);
    return (await import('../lib/render/image/gif.js')).renderGif(await animationOf(recording, settings), settings);
  },
});
