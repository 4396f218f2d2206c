import { renderCommand } from '../lib/cli/filter-command.js';
import { LONG_ANIMATION, withSteadyHeap } from '../lib/cli/steady-heap.js';
import {
  animationOptions,
  atOption,
  checkImageOptions,
  imageOptions,
  imageRequest,
} from '../lib/render/cli/options.js';
import { renderSvg } from '../lib/render/image/render.js';

export default renderCommand({
  summary: 'make an animated or still SVG',
  args: { at: atOption, ...animationOptions, ...imageOptions },
  examples: [
    ['trender-svg --window demo.cast -o demo.svg', 'make an animation for a README'],
    ['trender-svg --at 50% demo.cast -o still.svg', 'make a still'],
  ],
  raw: 'shown',
  check: checkImageOptions,
  writes: () => 'svg',
  render: (recording, values) => withSteadyHeap(renderSvg(recording, imageRequest(values)), LONG_ANIMATION),
});
