import type { Argv } from 'yargs';
import type { Command, Commands } from './command.js';
import { labelParts, operandLabel, operandsOf, optionsOf, usage } from './usage.js';
import { blankYargs, withCommands } from './whole-yargs.js';

/** The examples are not left to yargs, which would wrap them: a line must be fit to paste. */
async function page(writer: Argv, examples: Command['examples'], more: string): Promise<string> {
  const lines = examples.map(([line, purpose]) => `  ${line}\n      ${purpose}\n`);
  return `${await writer.getHelp()}\n\nExamples:\n${lines.join('')}\nMore in ${more}.\n`;
}

export function help(name: string, { summary, args, examples }: Command): Promise<string> {
  const writer = blankYargs().usage(`${name}: ${summary}\n\nUsage: ${usage(name, args)}`);
  for (const operand of operandsOf(args))
    writer.option(operandLabel(operand), { describe: operand.summary, group: 'Operands:' });
  const options = optionsOf(args).toSorted(([, a], [, b]) => Number(a.common ?? false) - Number(b.common ?? false));
  for (const [key, option] of options) {
    // yargs has no place for the name of a value, so it goes in as part of the option's.
    const [first = key, ...alias] = labelParts(key, option);
    writer.option(first, { alias, describe: option.summary, group: option.common ? 'Reading options:' : 'Options:' });
  }
  return page(writer, examples, `'man ${name}'`);
}

export async function overview(commands: Commands): Promise<string> {
  const writer = (await withCommands(commands)).usage(
    [
      'termpipe: record, edit, render, test and share terminal sessions',
      '',
      'Usage: termpipe COMMAND [ARGUMENT...] [then COMMAND [ARGUMENT...]]...',
      'Or: termpipe completion bash|zsh',
      'Or: termpipe man [PAGE]',
      '',
      "Commands joined by 'then' work as a pipeline, in one process and with one exit status.",
    ].join('\n'),
  );
  const examples = [
    ['termpipe cat demo.cast | termpipe speed 2 | termpipe play', 'play a recording at double speed'],
    ['termpipe speed 2 demo.cast then render-gif -o demo.gif', 'make a GIF, or none if a step fails'],
  ] as const;
  return page(writer, examples, "'termpipe COMMAND --help' and 'termpipe man'");
}
