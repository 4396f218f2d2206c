// How tcommands lists one command.
import { printable } from '../stream/errors.js';
import { printableJson } from '../stream/json.js';
import { formatSeconds, MILLISECOND, SECOND } from '../stream/time.js';
import type { CommandInRecording } from './commands.js';

export interface ListOptions {
  readonly file: string;
  readonly showName: boolean;
  /** Add what the command printed. */
  readonly output: boolean;
}

export async function* asText(
  { command: found, printed }: CommandInRecording,
  options: ListOptions,
): AsyncGenerator<string> {
  const { number, start, duration, status, command } = found;
  const rounded = Math.round(duration / MILLISECOND) * MILLISECOND;
  const columns = [String(number), formatSeconds(start), formatSeconds(rounded), String(status ?? '?'), command];
  if (options.showName) columns.unshift(options.file);
  yield `${columns.map(printable).join('\t')}\n`;
  if (!options.output) return;
  for await (const lines of printed()) yield lines.map((line) => `\t${printable(line)}\n`).join('');
}

export async function* asJson(
  { command: found, printed }: CommandInRecording,
  options: ListOptions,
): AsyncGenerator<string> {
  const object = printableJson({
    file: options.file,
    number: found.number,
    start: found.start / SECOND,
    duration: found.duration / SECOND,
    date: found.date ?? null,
    command: found.command,
    status: found.status ?? null,
    cwd: found.cwd ?? null,
  });
  if (!options.output) {
    yield `${object}\n`;
    return;
  }
  // The output may be of any length, so its string is written in pieces.
  yield `${object.slice(0, -1)},"output":"`;
  for await (const lines of printed()) yield printableJson(lines.map((line) => `${line}\n`).join('')).slice(1, -1);
  yield '"}\n';
}
