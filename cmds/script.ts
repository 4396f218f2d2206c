import { command, flag, operand, option } from '../lib/cli/command.js';
import { EXIT_NEGATIVE, onEveryExit } from '../lib/cli/exit.js';
import { warn, writeError } from '../lib/cli/messages.js';
import { writeRecording } from '../lib/cli/output.js';
import { openSource } from '../lib/cli/source.js';
import { warnUnused } from '../lib/cli/unused-options.js';
import { fileName, wholeNumber } from '../lib/cli/value-parsers.js';
import { checkRecordingName } from '../lib/formats/file-kinds.js';
import { loadScript } from '../lib/script/load.js';
import { recordScript, ScriptFailure } from '../lib/script/run/runner.js';
import { printable } from '../lib/stream/errors.js';

export default command({
  summary: 'type a script into a shell, and record that',
  args: {
    script: operand('SCRIPT', fileName, 'a YAML, TOML or JSON file'),
    fast: flag('write the delays into the timeline instead of waiting'),
    seed: option('N', wholeNumber(0), 'the seed of the random delays'),
    check: flag('only check the script'),
    output: option('FILE', fileName, "write FILE instead of the script's output_file or standard output", 'o'),
    yaml: flag('read YAML, whatever the name'),
    toml: flag('read TOML'),
    json: flag('read JSON'),
  },
  examples: [['tscript --fast hello.yaml -o hello.cast', 'build a demo']],
  async run(values) {
    const { name, chunks } = await openSource(values.script);
    const syntax = (['yaml', 'toml', 'json'] as const).find((key) => values[key]);
    warnUnused(values, [
      [values.yaml, ['toml', 'json'], 'with --yaml'],
      [values.toml, ['json'], 'with --toml'],
      [values.check, ['fast', 'seed', 'output'], 'with --check'],
    ]);
    const script = await loadScript(chunks, name, warn, syntax);
    const output = values.output ?? script.outputFile;
    checkRecordingName(output ?? '-', undefined, () => undefined);
    if (values.check) return 0;
    try {
      const recording = await recordScript(script, { fast: values.fast, seed: values.seed, warn, onExit: onEveryExit });
      await writeRecording(recording, { output });
      return 0;
    } catch (error) {
      if (!(error instanceof ScriptFailure)) throw error;
      warn(`${error.message}; the screen was:`);
      writeError(
        error.screen
          .map((line) => `  |${printable(line)}\n`)
          .join('')
          .replace(/( {2}\|\n)+$/, ''),
      );
      return EXIT_NEGATIVE;
    }
  },
});
