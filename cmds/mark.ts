import { type Argument, flag, onlyIf, operand, repeated, text } from '../lib/cli/command.js';
import { renderCommand } from '../lib/cli/filter-command.js';
import { timeOperand } from '../lib/cli/position-options.js';
import { UsageError } from '../lib/cli/usage.js';
import { addMarker, deleteMarkers, listMarkers } from '../lib/edit/markers.js';
import { pipe } from '../lib/stream/recording.js';

const adding: Argument['applies'] = (_, options) => !options.has('list') && !options.has('delete');

export default renderCommand({
  summary: 'add, list or delete markers',
  args: {
    time: onlyIf(adding, timeOperand),
    label: onlyIf(adding, operand('LABEL', text, "the marker's label")),
    list: flag('print the time and label of each marker; takes no TIME or LABEL'),
    delete: repeated('LABEL', text, 'remove the markers with this label; may be repeated, and takes no TIME'),
  },
  examples: [
    ["tmark 2 'The build' demo.cast -o marked.cast", 'add a marker'],
    ['tmark --list demo.cast', 'list the markers'],
  ],
  check({ list, delete: unwanted }) {
    if (list && unwanted.length > 0) throw new UsageError('--list and --delete exclude each other');
  },
  writes: ({ list }) => (list ? 'text' : undefined),
  render(recording, { time, label, list, delete: unwanted }) {
    if (list) return listMarkers(recording);
    if (unwanted.length === 0) return addMarker(time ?? 0, label ?? '')(recording);
    return pipe(recording, ...[...new Set(unwanted)].map(deleteMarkers));
  },
});
