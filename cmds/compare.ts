import { command, operand } from '../lib/cli/command.js';
import { EXIT_NEGATIVE } from '../lib/cli/exit.js';
import { openRecording, readOptions } from '../lib/cli/input.js';
import { takesColour } from '../lib/cli/messages.js';
import { unlessClosed, writeOutput } from '../lib/cli/output.js';
import { STDOUT } from '../lib/cli/standard-streams.js';
import { UsageError } from '../lib/cli/usage.js';
import { fileName } from '../lib/cli/value-parsers.js';
import { compareOptions } from '../lib/compare/cli/options.js';
import { compareExactly, compareVisually } from '../lib/compare/compare.js';
import { pictureFile, reportText } from '../lib/compare/difference.js';
import { compilePattern } from '../lib/match/pattern.js';

export default command({
  summary: 'compare two recordings',
  args: {
    old: operand('OLD', fileName, 'one recording'),
    now: operand('NEW', fileName, 'the other'),
    ...compareOptions,
    encoding: readOptions.encoding,
    from: readOptions.from,
    geometry: readOptions.geometry,
    lenient: readOptions.lenient,
  },
  examples: [
    ["tspeed 2 demo.cast | tcompare --mask '\\d+ ms' demo.cast -", 'check that an edit changed only the timing'],
  ],
  async run(values) {
    if (values.old === '-' && values.now === '-') throw new UsageError('only one input can be standard input');
    const masks = values.mask.map((mask) => compilePattern(mask, { lines: true }));
    const old = await openRecording(values.old, values, { raw: 'shown' });
    const now = await openRecording(values.now, values, { raw: 'shown' });
    const difference = await (values.visual ? compareVisually : compareExactly)(old, now, masks);
    if (!difference) return 0;
    const labels = [old.name, now.name];
    if (values.picture !== undefined)
      await writeOutput([await pictureFile(values.picture, difference, labels)], values.picture);
    if (!values.quiet)
      await writeOutput([reportText(now.name, difference, labels, takesColour(STDOUT))], undefined).catch(unlessClosed);
    return EXIT_NEGATIVE;
  },
});
