import { renderCommand } from '../lib/cli/filter-command.js';
import { steadyHeap } from '../lib/cli/steady-heap.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { imageSettings } from '../lib/render/cli/image-settings.js';
import { animationOptions, atOption, checkImageOptions, imageOptions } from '../lib/render/cli/options.js';
import { animationOf, still } from '../lib/render/image/animation.js';
import { renderSvg } from '../lib/render/image/svg.js';

export default renderCommand({
  summary: 'make an animated or still SVG',
  args: { at: atOption, ...animationOptions, ...imageOptions },
  examples: [
    ['trender-svg --window demo.cast -o demo.svg', 'make an animation for a README'],
    ['trender-svg --at 50% demo.cast -o still.svg', 'make a still'],
  ],
  raw: 'shown',
  check(values) {
    checkImageOptions(values);
    warnUnused(values, [
      [values.at !== undefined, ['fps', 'hold', 'no-loop', 'speed', 'idle-time-limit'], 'with --at'],
    ]);
  },
  writes: () => 'svg',
  async render(recording, values) {
    steadyHeap();
    const settings = imageSettings(values, recording.header);
    if (values.at === undefined) return renderSvg(await animationOf(recording, settings), settings);
    const picture = await still(recording, values.at);
    return renderSvg({ size: picture.size, length: 1, pictures: [{ picture, start: 0, end: 1 }] }, settings);
  },
});
