import { atOption, checkImageOptions, imageOptions } from '../lib/cli/render-options.js';
import { renderCommand } from '../lib/cli/shapes.js';
import { still } from '../lib/render/film.js';
import { imageSettings } from '../lib/render/images.js';
import { renderPng } from '../lib/render/raster.js';

export default renderCommand({
  summary: 'make a picture of the screen',
  args: { at: atOption, ...imageOptions },
  examples: [['trender-png --window --font-size 32 demo.cast -o last.png', 'picture the last screen, sharply']],
  raw: 'shown',
  check: checkImageOptions,
  writes: () => 'png',
  render: async (recording, values) => [
    await renderPng(await still(recording, values.at), imageSettings(values, recording.header)),
  ],
});
