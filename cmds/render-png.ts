import { renderCommand } from '../lib/cli/filter-command.js';
import { imageSettings } from '../lib/render/cli/image-settings.js';
import { atOption, checkImageOptions, imageOptions } from '../lib/render/cli/options.js';
import { still } from '../lib/render/image/animation.js';
import { renderPng } from '../lib/render/image/raster.js';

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
