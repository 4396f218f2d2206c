import manifest from '../../package.json' with { type: 'json' };
import { explain, OutputClosed, quote, TermpipeError } from '../stream/errors.js';
import { suggest } from '../stream/suggest.js';
import type { Command, Commands, Outcome } from './command.js';
import { cleanUp, EXIT_ERROR, EXIT_NEGATIVE, leaveTerminalAlone } from './exit.js';
import { endProgress, speakAs, warn, writeError } from './messages.js';
import { writeOutput } from './output.js';
import { readValues, sortWords } from './parse-arguments.js';
import { usage, UsageError } from './usage.js';

const VERSION = `termpipe ${manifest.version}\n`;

const print = (text: string): Promise<void> => writeOutput([text], undefined);

async function runCommand(name: string, command: Command, argv: readonly string[]): Promise<Awaited<Outcome>> {
  speakAs(name);
  try {
    const target = (await command.redirect?.(argv)) ?? { command, argv };
    const given = sortWords(target.command.args, target.argv);
    const prints = [...given.keys()].map((key) => target.command.args[key]?.prints).find(Boolean);
    if (given.has('help')) await print(await (await import('./help.js')).help(name, target.command));
    else if (given.has('version')) await print(VERSION);
    else if (prints) await print(prints());
    else return await target.command.run(readValues(target.command.args, given));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new TermpipeError(`${error.message}; usage: ${usage(name, command.args)}, or see ${name} --help`);
  }
}

async function dispatch(commands: Commands, [name, ...argv]: readonly string[]): Promise<Awaited<Outcome>> {
  if (name === undefined)
    throw new TermpipeError('COMMAND is missing; usage: termpipe COMMAND, or see termpipe --help');
  const load = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (load) return runCommand(`t${name}`, (await load()).default, argv);
  if (name === 'help' && argv[0] !== undefined) return dispatch(commands, [argv[0], '--help']);
  if (['help', '--help', '-h'].includes(name)) return print(await (await import('./help.js')).overview(commands));
  if (['--version', '-V'].includes(name)) return print(VERSION);
  if (name === 'completion') return print((await import('./completion-scripts.js')).script(commands, argv[0] ?? ''));
  if (name === '--get-yargs-completions') {
    const offers = await (await import('./completion.js')).complete(commands, argv);
    await print((offers ?? []).map((offer) => `${offer}\n`).join(''));
    return offers ? 0 : EXIT_NEGATIVE;
  }
  const meant = suggest(name, Object.keys(commands));
  throw new TermpipeError(
    `unknown command ${quote(name)}; ${meant ? `did you mean ${meant}?` : 'see termpipe --help'}`,
  );
}

function report(error: unknown): number {
  if (error instanceof OutputClosed) return 0;
  warn(error instanceof TermpipeError ? error.message : `${explain(error)}; TERMPIPE_DEBUG=1 shows where`);
  if (process.env.TERMPIPE_DEBUG === '1') {
    for (let link = error; link instanceof Error; link = link.cause) writeError(`${link.stack ?? ''}\n`);
  }
  return EXIT_ERROR;
}

/** Runs `termpipe ARGV...`. It sets the exit status and lets the process end by itself, so that output can drain. */
export async function main(commands: Commands, argv: readonly string[]): Promise<void> {
  process.on('uncaughtException', (error) => {
    cleanUp();
    process.exit(report(error));
  });
  process.once('beforeExit', () => process.on('exit', leaveTerminalAlone));
  try {
    process.exitCode = (await dispatch(commands, argv).finally(cleanUp)) ?? 0;
  } catch (error) {
    process.exitCode = report(error);
  }
  endProgress();
}
