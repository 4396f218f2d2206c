// The options and the work of tcommands.
import { flag, once, operands, option, type Values } from '../../cli/command.js';
import { listEachFile, recursiveFlag } from '../../cli/each-file.js';
import { EXIT_NEGATIVE } from '../../cli/exit.js';
import type { JobFile, Listing } from '../../cli/file-job.js';
import { namedInputs } from '../../cli/file-list.js';
import { openRecording, readOptions } from '../../cli/input.js';
import { warn } from '../../cli/messages.js';
import { checkOutput, listingKind, outputOptions, writeRecording } from '../../cli/output.js';
import { UsageError } from '../../cli/usage.js';
import { compilePattern } from '../../match/pattern.js';
import { promptOption } from '../../shell/cli/options.js';
import type { Batch } from '../../stream/recording.js';
import { CommandChoice } from '../command-choice.js';
import { asJson, asText } from '../command-list.js';
import { scriptOf } from '../command-script.js';
import { commandsOf, type ShellCommand, withCommandMarkers } from '../commands.js';

export const commandsOptions = {
  files: operands('FILE', 'the recordings; by default standard input'),
  failed: flag('take only commands whose status is known and not 0'),
  match: once(option('REGEX', (word) => compilePattern(word), 'take only commands that hold a match')),
  output: flag('add what each command printed'),
  json: flag('print a JSON object on each line'),
  mark: flag("pass the stream on, with a marker at each command's prompt"),
  script: flag('write a script for tscript that types the commands again'),
  prompt: promptOption,
  recursive: recursiveFlag,
  ...readOptions,
  'output-file': outputOptions.output,
};

type Given = Values<typeof commandsOptions>;

/** With `output` in the meaning that it has for every other command. */
type Settings = Omit<Given, 'output'> & { readonly output: string | undefined; readonly printed: boolean };

const STATUSES = { found: 0, none: EXIT_NEGATIVE };

async function mark(path: string, values: Settings): Promise<number> {
  const recording = await openRecording(path, values, { raw: 'shown' });
  const choice = new CommandChoice(values);
  async function* batches(): AsyncGenerator<Batch> {
    yield* withCommandMarkers(recording, values.prompt, (turn) => choice.takes(turn));
    choice.finish(warn);
    if (choice.chosen === 0) warn('no command was found to mark');
  }
  await writeRecording({ header: recording.header, batches: batches() }, { output: values.output });
  return 0;
}

async function* script(file: JobFile, values: Settings): Listing {
  const recording = await file.open({ raw: 'shown' });
  const choice = new CommandChoice(values);
  async function* chosen(): AsyncGenerator<ShellCommand> {
    for await (const { command, wasFullScreen } of commandsOf(recording, { prompt: values.prompt, output: true })) {
      if (!choice.takes(command)) continue;
      if (wasFullScreen())
        warn(
          `command ${command.number} runs a full-screen program; add the keys that use it and leave it to the script`,
        );
      yield command;
    }
    choice.finish(warn);
  }
  let found = false;
  for await (const text of scriptOf(recording.header, chosen(), warn)) {
    found = true;
    yield { text, found };
  }
  if (!found) warn('no command was found to type');
}

export async function* listCommands(file: JobFile, values: Settings): Listing {
  const recording = await file.open({ raw: 'shown' });
  const choice = new CommandChoice(values);
  const form = listingKind(values) === 'json' ? asJson : asText;
  const options = { file: recording.name, showName: file.showName, output: values.printed };
  for await (const found of commandsOf(recording, { prompt: values.prompt, output: values.printed })) {
    if (choice.takes(found.command)) for await (const text of form(found, options)) yield { text, found: true };
  }
  choice.finish((message) => file.warn(`${recording.name}: ${message}`));
}

export function runCommands(given: Given): Promise<number> {
  const values: Settings = { ...given, output: given['output-file'], printed: given.output };
  if (!values.mark && !values.script) {
    checkOutput(values.output, listingKind(values));
    return listEachFile(values, listCommands, { command: 'commands', statuses: STATUSES });
  }
  if (values.mark && values.script) throw new UsageError('give either --mark or --script');
  const [path = '-', ...others] = namedInputs(values);
  if (others.length > 0 || values.recursive || values.json || values.printed)
    throw new UsageError(`--${values.mark ? 'mark' : 'script'} takes one recording, and no -r, --json or --output`);
  if (values.mark) return mark(path, values);
  checkOutput(values.output, 'text');
  return listEachFile(values, script, { statuses: STATUSES });
}
