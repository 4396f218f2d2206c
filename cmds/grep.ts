import { command, flag, operands } from '../lib/cli/command.js';
import { listEachFile, type Piece, recursiveFlag } from '../lib/cli/each-file.js';
import { regexOperand } from '../lib/cli/edit-options.js';
import { EXIT_NEGATIVE } from '../lib/cli/exit.js';
import { namedInputs } from '../lib/cli/file-list.js';
import { openRecording, readOptions } from '../lib/cli/input.js';
import { checkOutput, listingKind, outputOptions, writeRecording } from '../lib/cli/output.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { UsageError } from '../lib/cli/usage.js';
import { grep, markHits } from '../lib/inspect/grep.js';
import { compilePattern } from '../lib/match/pattern.js';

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
  async run(values) {
    const pattern = compilePattern(values.regex, { fixed: values.fixed, ignoreCase: values['ignore-case'] });
    const list = values['files-with-matches'] ? 'name' : values.count ? 'count' : 'hits';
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
    async function* search(path: string, showName: boolean): AsyncGenerator<Piece> {
      const recording = await openRecording(path, values, { raw: 'shown' });
      yield* grep(recording, pattern, { list, json: kind === 'json', showName, name: recording.name });
    }
    return listEachFile(values, search, { statuses: { found: 0, none: EXIT_NEGATIVE } });
  },
});
