import { command, flag, operands } from '../lib/cli/command.js';
import { listEachFile, recursiveFlag } from '../lib/cli/each-file.js';
import { regexOperand } from '../lib/cli/edit-options.js';
import { EXIT_NEGATIVE } from '../lib/cli/exit.js';
import type { JobFile, Listing } from '../lib/cli/file-job.js';
import { namedInputs } from '../lib/cli/file-list.js';
import { openRecording, readOptions } from '../lib/cli/input.js';
import { checkOutput, listingKind, outputOptions, writeRecording } from '../lib/cli/output.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { UsageError } from '../lib/cli/usage.js';
import { grep, type GrepOptions, markHits } from '../lib/inspect/grep.js';
import { compilePattern } from '../lib/match/pattern.js';

type Settings = Pick<GrepOptions, 'list' | 'json'> & { readonly pattern: RegExp };

async function* search({ open, showName }: JobFile, { pattern, list, json }: Settings): Listing {
  const recording = await open({ raw: 'shown' });
  yield* grep(recording, pattern, { list, json, showName, name: recording.name });
}

export default command({
  summary: 'search what the screen showed',
  args: {
    regex: regexOperand,
    files: operands('FILE', 'the recordings; by default standard input'),
    'ignore-case': flag('match upper and lower case alike', 'i'),
    fixed: flag('take REGEX as a plain string', 'F', 'fixed-strings'),
    recursive: recursiveFlag,
    'files-with-matches': flag('print only the name of each recording with a hit', 'l'),
    count: flag('print only how many hits each recording has', 'c'),
    json: flag('print a JSON object on each line'),
    mark: flag('pass the stream on, with a marker at each hit'),
    ...readOptions,
    input: { ...readOptions.input, aliases: [] },
    ...outputOptions,
  },
  examples: [
    ["tgrep -i 'WORKING' steps.cast", 'find when something was on the screen'],
    ["tgrep --mark 'working' steps.cast | tmark --list", 'turn the hits into markers'],
  ],
  fileJob: search,
  async run(values) {
    const pattern = compilePattern(values.regex, { fixed: values.fixed, ignoreCase: values['ignore-case'] });
    const list: Settings['list'] = values['files-with-matches'] ? 'name' : values.count ? 'count' : 'hits';
    if (values.mark) {
      const paths = namedInputs(values);
      if (paths.length > 1 || values.recursive || list !== 'hits' || values.json)
        throw new UsageError('--mark takes one recording, and no -r, -l, -c or --json');
      await writeRecording(
        await markHits(pattern)(await openRecording(paths[0] ?? '-', values, { raw: 'shown' })),
        values,
      );
      return 0;
    }
    warnUnused(values, [[list === 'name', ['count'], 'with --files-with-matches']]);
    const kind = listingKind(values);
    checkOutput(values.output, kind);
    const rules = { command: 'grep', statuses: { found: 0, none: EXIT_NEGATIVE } };
    return listEachFile({ ...values, pattern, list, json: kind === 'json' }, search, rules);
  },
});
