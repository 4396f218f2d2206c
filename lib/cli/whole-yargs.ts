// yargs beyond its parser. The build keeps it in a file of its own, which only help and completion load.
import type { Argv } from 'yargs';
import yargs from 'yargs/yargs';
import type { Commands } from './command.js';

const WIDTH = 80;

/** A yargs with no options of its own, in English like all our text. */
export const blankYargs = (): Argv =>
  yargs([])
    .locale('en')
    .updateStrings({ 'Commands:': 'Commands, each also installed as tCOMMAND:', 'Positionals:': 'Operands:' })
    .scriptName('')
    .help(false)
    .version(false)
    .wrap(WIDTH);

export async function withCommands(commands: Commands): Promise<Argv> {
  const writer = blankYargs();
  for (const [name, load] of Object.entries(commands)) writer.command(name, (await load()).default.summary);
  return writer;
}
