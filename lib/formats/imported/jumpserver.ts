// JumpServer's old replays: one JSON object of `"SECONDS":"output"`. Keys repeat, so it is read member by member.
import type { ByteSource } from '../../io/byte-source.js';
import type { Damage } from '../../stream/damage.js';
import { explain, TermpipeError } from '../../stream/errors.js';
import { EventBuilder, timeOf } from '../../stream/event-value.js';
import type { Event } from '../../stream/event.js';
import { isRecord } from '../../stream/header.js';
import { parseJson } from '../../stream/json.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES } from '../../stream/limits.js';
import type { Batch } from '../../stream/recording.js';
import { type Micros, parseDecimal } from '../../stream/time.js';
import { decodeLossless } from '../../stream/utf8.js';
import type { FileFormat } from '../definition.js';

const [QUOTE, BACKSLASH, COMMA, CLOSE] = Buffer.from('"\\,}');

/** Yields the text of the members that each read completes. The first has the opening brace. */
async function* readMembers(source: ByteSource, damage: Damage): AsyncGenerator<string[]> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  let inString = false;
  let escaping = false;
  let closed = false;
  for await (const chunk of source) {
    const members: string[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length && !closed; at++) {
      const byte = chunk[at];
      if (escaping) escaping = false;
      else if (byte === QUOTE) inString = !inString;
      else if (inString) escaping = byte === BACKSLASH;
      else if (byte === COMMA || byte === CLOSE) {
        if (heldBytes + at - start > MAX_EVENT_BYTES) throw damage.error(undefined, EVENT_TOO_LARGE);
        members.push(decodeLossless(Buffer.concat([...held, chunk.subarray(start, at)])));
        held = [];
        heldBytes = 0;
        start = at + 1;
        closed = byte === CLOSE;
      }
    }
    yield members;
    const rest = chunk.subarray(start);
    if (!closed) {
      held.push(rest);
      heldBytes += rest.length;
      if (heldBytes > MAX_EVENT_BYTES) throw damage.error(undefined, EVENT_TOO_LARGE);
    } else if (/[^\s\0]/.test(rest.toString())) {
      damage.broken('after the closing brace', 'there is more text');
      return;
    }
  }
  if (closed) return;
  const last = decodeLossless(Buffer.concat(held));
  if (parseMember(last)) yield [last];
  damage.cutOff();
}

function parseMember(text: string): { seconds: number; output: string } | undefined {
  const value = parseJson(`{${text.replace(/^\s*\{/, '')}}`);
  const [key = '', output] = (isRecord(value) ? Object.entries(value)[0] : undefined) ?? [];
  const seconds = parseDecimal(key);
  return seconds !== undefined && typeof output === 'string' ? { seconds, output } : undefined;
}

async function* readBatches(source: ByteSource, damage: Damage): AsyncGenerator<Batch> {
  const builder = new EventBuilder();
  let latest: Micros = 0;
  let count = 0;
  function add(text: string, place: string, out: Event[]): void {
    const member = parseMember(text);
    if (!member) throw new TermpipeError('this is not an entry like "1.500":"text"');
    // The object closes with an empty entry at time 0.
    if (member.output === '') return;
    latest = damage.clamp(timeOf(member.seconds), latest, place);
    const event = builder.build(latest, 'o', member.output, !text.isWellFormed());
    if (event) out.push(event);
  }
  for await (const members of readMembers(source, damage)) {
    const batch: Event[] = [];
    try {
      for (const text of members) {
        count++;
        try {
          if (text.trim() !== '') add(text, `entry ${count}`, batch);
        } catch (error) {
          damage.bad(`entry ${count}`, explain(error));
        }
      }
    } finally {
      if (batch.length > 0) yield batch;
    }
  }
}

export const jumpServer: FileFormat = {
  detect: (_, text) => /^\s*\{\s*"(?:\d+\.\d+"\s*:\s*"|0"\s*:\s*"")/.test(text),
  certainty: 'likely',
  byteOrderMark: true,
  read: (source, context) =>
    Promise.resolve({ header: context.header({}), batches: readBatches(source, context.damage) }),
  lacks: 'isrx',
};
