// Who ran what in a sudo I/O log. `log.json` tells it, and so does the older `log`.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ByteSource } from '../../io/byte-source.js';
import { fileChunks, namedChunks, openPlainFile } from '../../io/file-chunks.js';
import type { Damage } from '../../stream/damage.js';
import { isRecord } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';
import { MAX_EVENT_BYTES, MIB } from '../../stream/limits.js';
import { shellLine } from '../../stream/program.js';
import type { Size } from '../../stream/size.js';
import { textIn } from './entries.js';

export interface Details {
  readonly size: Partial<Size>;
  readonly fields: Record<string, unknown>;
  readonly status?: number;
}

export const openLogFile = (path: string): ByteSource =>
  new ByteSource(namedChunks(path, () => fileChunks(openPlainFile(path))));

async function readText(path: string, damage: Damage): Promise<string | undefined> {
  if (!existsSync(path)) return undefined;
  const source = openLogFile(path);
  const tooLarge = await source.fill(MAX_EVENT_BYTES + 1);
  await source.close();
  if (tooLarge) throw damage.of(path).error(undefined, `it is larger than the limit of ${MAX_EVENT_BYTES / MIB} MiB`);
  return source.head.toString();
}

const textsIn = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];

const numberIn = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);

/** `log` is `TIME:USER:RUNAS:GROUP:TTY[:ROWS:COLS]`, the directory and the command. This gives it the keys of `log.json`. */
function fromOldLog(text: string): Record<string, unknown> | undefined {
  const match = /^(\d+):([^:\n]*):([^:\n]*):[^:\n]*:[^:\n]*(?::(\d+):(\d+))?\n(.*)\n([^]*)$/.exec(text);
  if (!match) return undefined;
  const [, seconds, submituser, runuser, lines = 0, columns = 0, submitcwd, command = ''] = match;
  const numbers = { timestamp: { seconds: Number(seconds) }, lines: Number(lines), columns: Number(columns) };
  return { ...numbers, submituser, runuser, submitcwd, command: command.replace(/\n$/, '') };
}

function detailsOf(log: Record<string, unknown>): Details {
  const user = textIn(log.submituser);
  const host = textIn(log.submithost);
  const runAs = textIn(log.runuser);
  const program = textIn(log.command);
  const words = textsIn(log.runargv);
  // The rest of the environment can hold secrets.
  const variable = (name: string): string | undefined =>
    textsIn(log.runenv)
      .find((entry) => entry.startsWith(`${name}=`))
      ?.slice(name.length + 1);
  const fields = {
    timestamp: isRecord(log.timestamp) ? log.timestamp.seconds : undefined,
    command: program !== undefined && words.length > 0 ? shellLine([program, ...words.slice(1)]) : program,
    title: user && `${user}${host ? `@${host}` : ''}${runAs ? ` as ${runAs}` : ''}`,
    env: { SHELL: variable('SHELL'), TERM: variable('TERM') },
    termpipe: { user, host, run_as: runAs, cwd: textIn(log.runcwd) ?? textIn(log.submitcwd) },
  };
  return { size: { cols: numberIn(log.columns), rows: numberIn(log.lines) }, fields, status: numberIn(log.exit_value) };
}

export async function readDetails(folder: string, damage: Damage): Promise<Details> {
  const json = await readText(join(folder, 'log.json'), damage);
  const log = parseJson(json ?? '');
  if (isRecord(log)) return detailsOf(log);
  const old = fromOldLog((await readText(join(folder, 'log'), damage)) ?? '');
  if (!old) damage.bad(json === undefined ? 'log' : 'log.json', 'this does not say who ran what, as sudo writes it');
  else if (json !== undefined) damage.notice('log.json', 'this is not valid JSON; log is read in its place');
  return detailsOf(old ?? {});
}
