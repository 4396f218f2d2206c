import { TermpipeError } from '../stream/errors.js';
import type { Commands, Outcome } from './command.js';
import { cleanUp, EXIT_NEGATIVE, leaveTerminalAlone } from './exit.js';
import { findCommand, print, runAlone, unknownCommand, VERSION } from './invocation.js';
import { endProgress, speakAs } from './messages.js';
import { report } from './report.js';

async function dispatch(commands: Commands, [name, ...argv]: readonly string[]): Promise<Awaited<Outcome>> {
  if (name === undefined)
    throw new TermpipeError('COMMAND is missing; usage: termpipe COMMAND, or see termpipe --help');
  const command = await findCommand(commands, name);
  if (command) {
    speakAs(`t${name}`);
    return runAlone(`t${name}`, command, argv);
  }
  if (name === 'help' && argv[0] !== undefined) return dispatch(commands, [argv[0], '--help']);
  if (['help', '--help', '-h'].includes(name)) return print(await (await import('./help.js')).overview(commands));
  if (['--version', '-V'].includes(name)) return print(VERSION);
  if (name === 'man') return (await import('./manual.js')).showManual(argv);
  if (name === 'completion') return print((await import('./completion-scripts.js')).script(commands, argv[0] ?? ''));
  if (name === '--get-yargs-completions') {
    const offers = await (await import('./completion.js')).complete(commands, argv);
    await print((offers ?? []).map((offer) => `${offer}\n`).join(''));
    return offers ? 0 : EXIT_NEGATIVE;
  }
  throw unknownCommand(commands, name);
}

async function dispatchChain(commands: Commands, argv: readonly string[]): Promise<Awaited<Outcome>> {
  if (!argv.includes('then')) return dispatch(commands, argv);
  const { splitChain, warnOfLostStep } = await import('./chain/split.js');
  const steps = await splitChain(commands, argv);
  await warnOfLostStep(commands, steps.at(-1) ?? []);
  return steps.length > 1 ? (await import('./chain/run.js')).runChain(commands, steps) : dispatch(commands, argv);
}

/**
 * Runs `termpipe ARGV...`, or `tNAME ARGV...`, which takes no chain. It sets the exit status and lets the process end
 * by itself, so that output can drain.
 */
export async function main(commands: Commands, argv: readonly string[], name?: string): Promise<void> {
  process.on('uncaughtException', (error) => {
    cleanUp();
    process.exit(report(error));
  });
  process.once('beforeExit', () => process.on('exit', leaveTerminalAlone));
  try {
    const running = name === undefined ? dispatchChain(commands, argv) : dispatch(commands, [name, ...argv]);
    process.exitCode = (await running.finally(cleanUp)) ?? 0;
  } catch (error) {
    process.exitCode = report(error);
  }
  endProgress();
}
