// Warpgate's stored files: a JSON object on each line, with a time and either a size, data in base64, or a snapshot.
import type { ByteSource } from '../../io/byte-source.js';
import { TermpipeError } from '../../stream/errors.js';
import { timeOf } from '../../stream/event-value.js';
import { Event } from '../../stream/event.js';
import { isRecord } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';
import type { Batch, Recording } from '../../stream/recording.js';
import { checkedSize } from '../../stream/size.js';
import type { Micros } from '../../stream/time.js';
import type { FileFormat } from '../definition.js';
import { plausibleDate, type ReaderContext } from '../reader-context.js';
import { parseEntry, readEntries, startingWithSize } from './entries.js';

const NOT_AN_ENTRY = 'this line is not a Warpgate entry like {"time":1.5,"stream":"Output","data":"aGk="}';

const KEYS = /^(?:cols,rows,time|data,(?:stream,)?time|snapshot,time)$/;

/** A first line that is longer than what detection sees. */
const LONG_ENTRY = /^\{"time": ?[\d.e-]+, ?(?:"stream": ?"(?:Output|Input|Error)", ?)?"data": ?"[A-Za-z\d+/]{200}/;

const isBase64 = (data: unknown): data is string =>
  typeof data === 'string' && data.length % 4 === 0 && !/[^A-Za-z\d+/]/.test(data.replace(/==?$/, ''));

const isStream = (name: unknown): name is 'Output' | 'Input' | 'Error' =>
  name === 'Output' || name === 'Input' || name === 'Error';

function isWarpgate(text: string): boolean {
  const entry = parseJson(text.split('\n', 1)[0] ?? '');
  if (!isRecord(entry)) return LONG_ENTRY.test(text);
  const { time, data = '', stream = 'Output' } = entry;
  const fromStart = typeof time === 'number' && plausibleDate(time) === undefined;
  return fromStart && KEYS.test(Object.keys(entry).sort().join()) && isBase64(data) && isStream(stream);
}

async function* readBatches(source: ByteSource, context: ReaderContext): AsyncGenerator<Batch> {
  const { damage } = context;
  const decoders = { Output: context.decoder('o'), Error: context.decoder('o'), Input: context.decoder('i') };
  let latest: Micros = 0;
  function eventsOf(text: string, line: number): Event[] | undefined {
    const entry = parseEntry(text, NOT_AN_ENTRY);
    if (!isRecord(entry)) throw new TermpipeError(NOT_AN_ENTRY);
    // It only repeats the screen, for seeking.
    if ('snapshot' in entry) return undefined;
    const { cols, rows, data, stream = 'Output' } = entry;
    const time = damage.clamp(timeOf(entry.time), latest, line);
    const events: Event[] = [];
    if (typeof cols === 'number' && typeof rows === 'number') {
      // A session with no pty has the size 0x0.
      if (cols !== 0 || rows !== 0) events.push(Event.resize(time, checkedSize(cols, rows)));
    } else if (isBase64(data) && isStream(stream)) decoders[stream].push(time, Buffer.from(data, 'base64'), events);
    else throw new TermpipeError(NOT_AN_ENTRY);
    latest = time;
    return events;
  }
  for await (const entries of readEntries(source, damage, eventsOf)) yield entries.flat();
  const rest: Event[] = [];
  for (const decoder of Object.values(decoders)) decoder.end(latest, rest);
  if (rest.length > 0) yield rest;
}

export const warpgate: FileFormat = {
  detect: (_, text) => isWarpgate(text),
  certainty: 'likely',
  byteOrderMark: true,
  read: (source, context): Promise<Recording> => startingWithSize(readBatches(source, context), context),
  lacks: 'x',
};
