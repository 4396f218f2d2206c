import { command } from '../lib/cli/command.js';
import { redactOptions } from '../lib/redact/cli/options.js';
import { checkFile, checkRedactStep, runRedact } from '../lib/redact/cli/run.js';

export default command({
  summary: 'mask secrets, or check for them',
  args: redactOptions,
  examples: [
    ['tredact --identity demo.cast -o public.cast', 'mask tokens, keys and passwords, and who you are'],
    [
      "tredact --secrets --env HOME '10\\.\\d+\\.\\d+\\.\\d+' -i demo.cast",
      'also mask your home and private addresses',
    ],
    ['tredact --check demo.cast steps.cast', 'fail if a recording holds a secret'],
  ],
  step: { check: checkRedactStep },
  fileJob: checkFile,
  run: runRedact,
});
