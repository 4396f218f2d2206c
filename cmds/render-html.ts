import { command } from '../lib/cli/command.js';
import { htmlOptions } from '../lib/render/cli/html-options.js';
import { writeHtml } from '../lib/render/cli/html.js';

export default command({
  summary: 'write what a recording showed as HTML, or as a web player',
  args: htmlOptions,
  examples: [
    ['trender-html --page demo.cast -o demo.html', 'keep a log with its colours'],
    ['trender-html --player --poster 50% demo.cast -o player.html', 'make a player that works offline'],
  ],
  run: writeHtml,
});
