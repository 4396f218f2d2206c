// Reading facts off a recording, as the library offers it.
import { commandsOf, type ShellCommand } from '../inspect/commands.js';
import { findHits } from '../inspect/grep.js';
import { aBoolean, checked, fields } from '../stream/checks.js';
import type { Recording } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { aPattern, aRecording } from './arguments.js';
import { type ListResult, listResult } from './result.js';

export interface Hit {
  /** When the match appeared. */
  readonly time: Micros;
  /** The whole line, with its wrapped rows joined. */
  readonly line: string;
}

async function* oneByOne<Item>(batches: AsyncIterable<readonly Item[]>): AsyncGenerator<Item> {
  for await (const batch of batches) yield* batch;
}

/** The lines that matched on the screen. */
export const grep = (recording: Recording, regexp: RegExp): ListResult<Hit> =>
  listResult(oneByOne(findHits(checked('recording', recording, aRecording), checked('pattern', regexp, aPattern))));

export interface FindCommandsOptions {
  /** What a prompt looks like; by default that is worked out. */
  readonly prompt?: RegExp;
  /** Add what each command printed. */
  readonly output?: boolean;
}

export interface FoundCommand extends ShellCommand {
  readonly output?: string;
}

const findCommandsOptions = fields<FindCommandsOptions>({ prompt: aPattern, output: aBoolean });

async function* foundCommands(recording: Recording, options: FindCommandsOptions): AsyncGenerator<FoundCommand> {
  for await (const { command, printed } of commandsOf(recording, options)) {
    let output = '';
    if (options.output) for await (const lines of printed()) output += lines.map((line) => `${line}\n`).join('');
    yield options.output ? { ...command, output } : command;
  }
}

/** The commands that were entered at a shell. */
export const findCommands = (recording: Recording, options: FindCommandsOptions = {}): ListResult<FoundCommand> =>
  listResult(
    foundCommands(checked('recording', recording, aRecording), checked('options', options, findCommandsOptions)),
  );
