// Writes a script for tscript that types a recording's commands again.
import { basename } from 'node:path';
import { printable, type Warn } from '../stream/errors.js';
import type { Header } from '../stream/header.js';
import { printableJson } from '../stream/json.js';
import { SECOND } from '../stream/time.js';
import type { ShellCommand } from './commands.js';

const SHELL = /^(?:(?:ba|z|da|a|k|mk|c|tc)?sh|fish|nu|pwsh|xonsh|elvish)$/;

const EXIT = /^\s*(?:exit|logout)(?:\s+\d+)?\s*$/;

/** tscript waits at least this long after Enter, and takes no smaller size. */
const USUAL_WAIT = 0.8 * SECOND;
const LEAST_SIZE = 2;

/** A JSON string is a quoted one to YAML, once the characters that YAML forbids are escaped too. */
const quoted = (text: string): string =>
  printableJson(text).replace(/[\ufeff\ufffe\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`);

/** The name alone, since the script may run on another machine. */
const shellOf = ({ command, env }: Header): string | undefined =>
  [command?.trim().split(/\s/)[0], env?.SHELL].map((path) => basename(path ?? '')).find((name) => SHELL.test(name));

function opening(header: Header, { cwd }: ShellCommand, warn: Warn): string {
  const shell = shellOf(header);
  if (shell === undefined)
    warn('the recording names no shell that is known, so the script will use bash; set its shell key');
  return [
    ...(cwd === undefined ? [] : [`# The first command ran in ${printable(cwd)}`]),
    ...(header.title === undefined ? [] : [`title: ${quoted(header.title)}`]),
    `cols: ${Math.max(LEAST_SIZE, header.width)}`,
    `rows: ${Math.max(LEAST_SIZE, header.height)}`,
    ...(shell === undefined ? [] : [`shell: ${shell}`]),
    'actions:\n',
  ].join('\n');
}

/** A slow command gets its time, so that the next is not typed into it. */
function action({ command, duration }: ShellCommand): string {
  if (duration <= USUAL_WAIT) return `  - ${quoted(command)}\n`;
  return `  - { action_id: Input, text: ${quoted(command)}, post_nl_delay: ${Math.ceil(duration / SECOND) + 1} }\n`;
}

async function* withoutFinalExit(commands: AsyncIterable<ShellCommand>): AsyncGenerator<ShellCommand> {
  let exit: ShellCommand | undefined;
  for await (const command of commands) {
    if (exit) yield exit;
    exit = EXIT.test(command.command) ? command : undefined;
    if (!exit) yield command;
  }
}

/** Yields nothing if there is no command to type. */
export async function* scriptOf(
  header: Header,
  commands: AsyncIterable<ShellCommand>,
  warn: Warn,
): AsyncGenerator<string> {
  let started = false;
  for await (const command of withoutFinalExit(commands)) {
    if (!started) yield opening(header, command, warn);
    started = true;
    if (/[\0-\t\v-\x1f\x7f]/.test(command.command))
      warn(`command ${command.number} holds a tab or another control character, which the shell will take for a key`);
    yield action(command);
  }
}
