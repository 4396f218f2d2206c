import { statSync } from 'node:fs';
import { command, flag, operands } from '../lib/cli/command.js';
import { readOptions } from '../lib/cli/input.js';
import { warn } from '../lib/cli/messages.js';
import { checkRecordingOutput, outputOptions } from '../lib/cli/output.js';
import { withoutFirstOperand } from '../lib/cli/parse-arguments.js';
import { cat } from '../lib/formats/cli/cat.js';

export default command({
  summary: 'read recordings and write them as one stream',
  args: {
    files: operands('FILE', "recordings to play one after the other; 'rec' records, as trec does, unless it is a file"),
    follow: flag('wait for the last file to grow, until it ends in an exit status', 'f'),
    ...readOptions,
    ...outputOptions,
  },
  examples: [
    ['tcat demo.cast demo.cast -o twice.cast', 'join two recordings'],
    ['tcat rec | tspeed 2 | tplay', 'record a shell, then watch it at double speed'],
  ],
  async redirect(argv) {
    if (!argv.includes('rec') || statSync('rec', { throwIfNoEntry: false })?.isDirectory() === false) return undefined;
    const rec = (await import('./rec.js')).default;
    const rest = withoutFirstOperand('rec', rec.args, argv);
    if (rest) warn("there is no file 'rec', so this records; exit to finish");
    return rest && { command: rec, argv: rest };
  },
  step: { check: checkRecordingOutput },
  run: cat,
});
