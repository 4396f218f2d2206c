// Takes a terminalizer file apart. YAML as terminalizer lays it out is parsed a record at a time, and all else whole.
import type { ByteSource } from '../../io/byte-source.js';
import type { Damage } from '../../stream/damage.js';
import { isRecord } from '../../stream/header.js';
import { BracketScanner, parseJson } from '../../stream/json.js';
import { EVENT_TOO_LARGE, MAX_DOCUMENT_BYTES, MAX_EVENT_BYTES, MIB } from '../../stream/limits.js';
import { readLines } from '../../stream/line-splitting.js';
import { slices } from '../../stream/recording.js';
import { sleep } from '../../stream/wakeup.js';

export interface Document {
  readonly config: unknown;
  readonly records: AsyncIterable<unknown[]>;
}

/** Gives undefined for text that is not valid. */
type Parse = (text: string) => unknown;

/** The YAML parser needs some hundred times its input in memory. */
const MAX_WHOLE_YAML_BYTES = 4 * MIB;

/** Where the list of records begins, on a line of its own. */
const RECORDS = /^records:[ \t]*(?:#.*)?\r?\n(?=(?:[ \t]*(?:#.*)?\r?\n)* *-\s)/m;
const SETTINGS_BYTES = 64 * 1024;

async function loadYaml(): Promise<Parse> {
  const { parse } = await import('yaml');
  return (text) => {
    try {
      return parse(text, { schema: 'failsafe', logLevel: 'error', prettyErrors: false }) as unknown;
    } catch {
      return undefined;
    }
  };
}

/** Yields the records of a block list, each once the next has begun. One that is not valid is undefined. */
async function* listed(source: ByteSource, parse: Parse, damage: Damage): AsyncGenerator<unknown[]> {
  let opener: string | undefined;
  let item = '';
  function recordsIn(text: string): unknown[] {
    const value = parse(text);
    if (Array.isArray(value)) return value;
    if (isRecord(value)) damage.noticeOnce(undefined, 'the settings that follow the records are skipped');
    return value === null || isRecord(value) ? [] : [undefined];
  }
  for await (const lines of readLines(source, damage)) {
    const records: unknown[] = [];
    for (const line of lines) {
      opener ??= /^ *-/.exec(line)?.[0];
      if ((opener !== undefined && line.startsWith(opener)) || /^\w+:/.test(line)) {
        records.push(...recordsIn(item));
        item = '';
      }
      item += `${line}\n`;
      if (item.length > MAX_EVENT_BYTES) throw damage.error(undefined, EVENT_TOO_LARGE);
    }
    yield records;
  }
  const last = recordsIn(item);
  if (last.every((record) => isRecord(record) && 'content' in record)) yield last;
  else damage.cutOff();
}

async function* inBatches(records: readonly unknown[]): AsyncGenerator<unknown[]> {
  for (const some of slices(records)) {
    yield some;
    await sleep(0);
  }
}

async function readWhole(source: ByteSource, damage: Damage): Promise<unknown> {
  const isJson = /^\s*\{\s*"/.test(source.head.toString('latin1', 0, SETTINGS_BYTES));
  const limit = isJson ? MAX_DOCUMENT_BYTES : MAX_WHOLE_YAML_BYTES;
  if (await source.fill(limit + 1)) {
    await source.close();
    const kind = isJson ? 'JSON' : 'YAML that is not `config:` and then a list under `records:`';
    throw damage.error(
      undefined,
      `${kind} must be read whole, and this is larger than the limit of ${limit / MIB} MiB`,
    );
  }
  const bytes = source.take();
  if (!isJson) return (await loadYaml())(bytes.toString());
  const scanner = new BracketScanner();
  if (scanner.scan(bytes) >= 0) return parseJson(bytes.toString());
  const kept = parseJson(`${bytes.toString('utf8', 0, scanner.lastNestedEnd)}]}`);
  if (kept !== undefined) damage.cutOff();
  return kept;
}

/** Takes the text before the list of records, if that has the settings. */
async function takeSettings(source: ByteSource): Promise<string | undefined> {
  for (;;) {
    const text = source.head.toString('latin1', 0, SETTINGS_BYTES);
    const found = RECORDS.exec(text);
    if (found) {
      if (!/^config:/m.test(text.slice(0, found.index))) return undefined;
      return source.take(found.index + found[0].length).toString();
    }
    if (text.length === SETTINGS_BYTES || !(await source.fill(text.length + 1))) return undefined;
  }
}

export async function readDocument(source: ByteSource, damage: Damage): Promise<Document> {
  const settings = await takeSettings(source);
  const value = settings === undefined ? await readWhole(source, damage) : (await loadYaml())(settings);
  if (!isRecord(value)) throw damage.error(undefined, 'this terminalizer file is not valid YAML or JSON; mend it');
  const { config, records } = value;
  if (settings !== undefined) return { config, records: listed(source, await loadYaml(), damage) };
  if (!Array.isArray(records)) throw damage.error(undefined, 'a terminalizer file needs a list of "records"');
  return { config, records: inBatches(records) };
}
