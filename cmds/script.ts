import { command, flag, operand, option, repeated } from '../lib/cli/command.js';
import { fileName, wholeNumber } from '../lib/cli/value-parsers.js';
import { runScriptCommand } from '../lib/script/cli/run.js';

export default command({
  summary: 'type a script or a VHS tape into a shell, and record or film that',
  args: {
    script: operand('SCRIPT', fileName, 'a YAML, TOML or JSON file, or a tape'),
    fast: flag('write the delays into the timeline instead of waiting'),
    seed: option('N', wholeNumber(0), 'the seed of the random delays'),
    check: flag('only read the script'),
    stdin: flag('record the keys too, so that the result is a test for treplay'),
    'with-hidden': flag('keep what is hidden in the recording, where it takes no time'),
    output: repeated(
      'FILE',
      fileName,
      "write FILE, of the kind that its name implies, instead of the script's outputs",
      'o',
    ),
    yaml: flag('read YAML, whatever the name'),
    toml: flag('read TOML'),
    json: flag('read JSON'),
    tape: flag('read a tape'),
  },
  examples: [
    ['tscript --fast hello.yaml -o hello.cast', 'build a demo'],
    ['tscript --fast hello.tape -o hello.gif -o hello.svg', 'film a tape'],
  ],
  step: { isCheck: true },
  run: runScriptCommand,
});
