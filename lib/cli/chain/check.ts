// Refuses a step that cannot work where it stands, before any step runs.
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { onFile } from '../../io/sink.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Place } from '../command.js';
import type { Invocation } from '../invocation.js';
import { isStandardInput, isStandardOutput } from '../standard-streams.js';
import { ignoresInput } from './places.js';
import { silently } from './step.js';

/** The options and operands that name an input in place of standard input. */
const INPUTS = ['input', 'file', 'files', 'log-io'];

/** The files of `-o`, which a few commands take more than once. */
export function outputsOf({ command: { args }, given }: Invocation): readonly string[] {
  const name = Object.keys(args).find((key) => args[key]?.aliases.includes('o')) ?? '';
  const words = given.get(name) ?? [];
  return args[name]?.again === 'taken' ? words : words.slice(-1);
}

function checkInput({ command: { args }, given }: Invocation): void {
  const wordsOf = (name: string): readonly string[] => given.get(name) ?? [];
  const names = Object.keys(args).filter((name) => INPUTS.includes(name) || args[name]?.kind === 'operand');
  const aside = ['timing', 'log-in'].find((name) => wordsOf(name).some(isStandardInput));
  if (aside !== undefined) throw new TermpipeError(`--${aside} cannot read the step before it; name a file`);
  if (names.flatMap(wordsOf).some(isStandardInput)) return;
  if (!('input' in args) || given.has('recursive') || INPUTS.flatMap(wordsOf).length > 0) throw ignoresInput();
}

function checkOutputs(paths: readonly string[], { isLast }: Place): void {
  const files = paths.filter((path) => !isStandardOutput(path));
  if (!isLast && files.length > 0 && files.length === paths.length)
    throw new TermpipeError('-o would leave nothing for the next step; give it to the last one');
  for (const file of files) onFile(file, () => accessSync(existsSync(file) ? file : dirname(file), constants.W_OK));
}

export async function checkStep(invocation: Invocation, place: Place): Promise<void> {
  const { command, values } = invocation;
  // The run gives the warnings.
  await silently(() => command.step?.check?.(values, place));
  if (!place.isFirst) checkInput(invocation);
  checkOutputs(outputsOf(invocation), place);
}
