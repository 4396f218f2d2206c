import { command, operand } from '../lib/cli/command.js';
import { inputOptions, inputPath, openInput, openRecording } from '../lib/cli/input.js';
import { checkRecordingOutput, outputOptions, writeRecording } from '../lib/cli/output.js';
import { resolvePositions, timeOperand } from '../lib/cli/position-options.js';
import { UsageError } from '../lib/cli/usage.js';
import { fileName } from '../lib/cli/value-parsers.js';
import { include } from '../lib/edit/insert.js';

export default command({
  summary: 'put one recording into another',
  args: {
    time: timeOperand,
    other: operand('OTHER', fileName, 'the recording to put in'),
    ...inputOptions,
    ...outputOptions,
  },
  examples: [['tinclude 2 steps.cast demo.cast -o both.cast', 'play steps.cast two seconds into demo.cast']],
  step: { check: checkRecordingOutput },
  async run(values) {
    if (values.other === '-' && inputPath(values) === '-') throw new UsageError('only one input can be standard input');
    const other = await openRecording(
      values.other,
      { lenient: values.lenient, output: values.output },
      { shown: true },
    );
    const [{ time }, recording] = await resolvePositions(values, await openInput(values, { shown: true }));
    await writeRecording(await include(time, other)(recording), values);
  },
});
