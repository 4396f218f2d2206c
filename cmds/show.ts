import { flag, option } from '../lib/cli/command.js';
import { renderCommand } from '../lib/cli/filter-command.js';
import { rangeOptions, rangesOf } from '../lib/cli/range-options.js';
import { isTerminal, STDOUT } from '../lib/cli/standard-streams.js';
import { wholeNumber } from '../lib/cli/value-parsers.js';
import { show } from '../lib/inspect/show.js';

export default renderCommand({
  summary: 'list frames with their times and pauses',
  args: {
    ...rangeOptions,
    lines: option('N', wholeNumber(0), 'list at most N frames', 'l'),
    precise: flag('show microseconds', 'p'),
    codes: flag("show each event's code: o output, i input, m marker, r resize, x exit status"),
    text: flag('show the text itself, trimmed, instead of quoting it', 't'),
  },
  raw: 'exact',
  examples: [['tshow -s 2 -l 10 demo.cast', 'list ten frames from 2 s on']],
  writes: () => 'text',
  render: (recording, values) =>
    show(recording, {
      ...values,
      ranges: rangesOf(values),
      text: values.text ? (isTerminal(STDOUT) ? 'safe' : 'raw') : undefined,
    }),
});
