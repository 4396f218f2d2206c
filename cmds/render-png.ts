import { renderCommand } from '../lib/cli/filter-command.js';
import { atOption, checkImageOptions, imageOptions, imageRequest } from '../lib/render/cli/options.js';
import { renderPng } from '../lib/render/image/render.js';

export default renderCommand({
  summary: 'make a picture of the screen',
  args: { at: atOption, ...imageOptions },
  examples: [
    ['trender-png --window --font-size 32 demo.cast -o last.png', 'picture the last screen, sharply'],
    ['git log --color -3 | trender-png --transcript --crop --window -o log.png', "picture a command's output"],
  ],
  raw: 'shown',
  check: checkImageOptions,
  writes: () => 'png',
  render: (recording, values) => renderPng(recording, imageRequest(values)),
});
