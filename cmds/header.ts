import { repeated, text } from '../lib/cli/command.js';
import { renderCommand } from '../lib/cli/filter-command.js';
import { warn } from '../lib/cli/messages.js';
import { changeHeader, parseSetting } from '../lib/edit/header-edits.js';
import { pruned } from '../lib/stream/header.js';
import { printableJson } from '../lib/stream/json.js';
import { streamHeader } from '../lib/stream/writer.js';

export default renderCommand({
  summary: 'print or change the header',
  args: {
    set: repeated('KEY=VALUE', parseSetting, 'pass the stream on with KEY set; may be repeated'),
    unset: repeated('KEY', text, 'pass the stream on without KEY; may be repeated'),
  },
  examples: [
    ['theader demo.cast', 'print the header as JSON'],
    ["theader --set title='A build' --unset env.SHELL demo.cast -o titled.cast", 'change it'],
  ],
  check({ set, unset }) {
    for (const [key] of set) if (unset.includes(key)) warn(`--unset ${key} has no effect with --set ${key}`);
  },
  writes: ({ set, unset }) => (set.length + unset.length === 0 ? 'json' : undefined),
  render: (recording, { set, unset }) =>
    set.length + unset.length === 0
      ? [`${printableJson(pruned(streamHeader(recording.header)))}\n`]
      : changeHeader([...unset.map((key) => [key, undefined] as const), ...set])(recording),
});
