import { command } from '../lib/cli/command.js';
import { checkOutput, writeOutput } from '../lib/cli/output.js';
import { readAsset } from '../lib/io/assets.js';
import { lineOptions } from '../lib/render/cli/options.js';
import { openLines, writeLines } from '../lib/render/cli/text-settings.js';
import { htmlForm } from '../lib/render/text/html.js';
import { TEXT } from '../lib/render/text/lines.js';

export default command({
  summary: 'write what a recording showed as plain text',
  args: lineOptions,
  examples: [
    ['trender-text demo.cast -o demo.txt', 'keep a readable log of a session'],
    ['trender-text --at 2.5 demo.cast', 'show the screen at one moment'],
  ],
  async run(given) {
    if (given.man) return writeOutput([readAsset('trender-text.1.md')], undefined);
    if (!given.events) checkOutput(given.output, given.format ?? 'text');
    const { recording, theme, options } = await openLines(given, given.format === 'html');
    await writeLines(recording, given.format === 'html' ? htmlForm(theme) : TEXT, options, given);
  },
});
