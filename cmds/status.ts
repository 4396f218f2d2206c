import { flag } from '../lib/cli/command.js';
import { renderCommand } from '../lib/cli/filter-command.js';
import { listingKind } from '../lib/cli/output.js';
import { formatStatus, statusOf } from '../lib/inspect/status.js';

export default renderCommand({
  summary: 'describe a recording',
  args: { json: flag('print one JSON object') },
  examples: [['tstatus demo.cast', 'show its length, size and markers']],
  raw: 'exact',
  writes: listingKind,
  render: async (recording, values) => [formatStatus(await statusOf(recording), listingKind(values) === 'json')],
});
