import { steadyHeap } from '../lib/cli/heap.js';
import { animationOptions, checkImageOptions, imageOptions } from '../lib/cli/render-options.js';
import { renderCommand } from '../lib/cli/shapes.js';
import { filmOf } from '../lib/render/film.js';
import { imageSettings } from '../lib/render/images.js';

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
    return (await import('../lib/render/gif.js')).renderGif(await filmOf(recording, settings), settings);
  },
});
