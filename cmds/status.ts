import { command, flag, operands } from '../lib/cli/command.js';
import { listEachFile } from '../lib/cli/each-file.js';
import type { JobFile, Listing } from '../lib/cli/file-job.js';
import { readOptions } from '../lib/cli/input.js';
import { checkOutput, listingKind, outputOptions } from '../lib/cli/output.js';
import { formatStatus, statusOf } from '../lib/inspect/status.js';

export default command({
  summary: 'describe a recording',
  args: {
    files: operands('FILE', 'the recordings; by default standard input'),
    json: flag('print a JSON object for each'),
    ...readOptions,
    ...outputOptions,
  },
  examples: [['tstatus demo.cast', 'show its length, size and markers']],
  run(values) {
    const kind = listingKind(values);
    checkOutput(values.output, kind);
    async function* describe({ open }: JobFile): Listing {
      const status = await statusOf(await open({ raw: 'exact' }));
      yield { text: formatStatus(status, kind === 'json'), found: true };
    }
    return listEachFile(values, describe, { statuses: { found: 0, none: 0 }, separator: kind === 'json' ? '' : '\n' });
  },
});
