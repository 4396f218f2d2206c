// Recordings in memory, for tests of lib/.
import fc from 'fast-check';
import { readRecording } from '../../lib/formats/open.js';
import { Event } from '../../lib/stream/event.js';
import { fromSeconds } from '../../lib/stream/time.js';

export async function* iterate(items) {
  yield* items;
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

export const bytesOf = async (chunks) => Buffer.concat((await collect(chunks)).map((chunk) => Buffer.from(chunk)));

/** Cuts bytes, text or a list into pieces whose lengths repeat `sizes`. */
export function chop(whole, sizes) {
  const pieces = [];
  for (let at = 0; at < whole.length; at += pieces.at(-1).length)
    pieces.push(whole.slice(at, at + sizes[pieces.length % sizes.length]));
  return pieces;
}

export const anySizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 8 });

const toEvent = ([seconds, code, data]) => Event.fromBytes(fromSeconds(seconds), code, Buffer.from(data));

/** A recording of `[seconds, code, text or bytes]`. */
export const recordingOf = (events, header = {}, sizes = [Infinity]) => ({
  header: { width: 80, height: 24, ...header },
  batches: iterate(chop(events.map(toEvent), sizes)),
});

export const eventsOf = async (recording) =>
  (await collect((await recording).batches))
    .flat()
    .map((event) => [event.time / 1e6, event.code, event.bytes ?? event.text]);

/** Reads a file's content, in pieces of the given sizes. */
export async function read(content, { sizes = [Infinity], ...options } = {}) {
  const warnings = [];
  const chunks = iterate(chop(Buffer.from(content), sizes));
  const recording = await readRecording(chunks, { name: 'in', warn: (message) => warnings.push(message), ...options });
  return { header: recording.header, events: await eventsOf(recording), warnings };
}

export const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom(...'ab "\\\r\n\x1b\0\u2028é日😀'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});

export const anyData = fc.oneof(
  anyText,
  fc.uint8Array({ maxLength: 12 }).map((bytes) => Buffer.from(bytes)),
);

/** Events with times that never decrease. */
export const anyEvents = (code = fc.constantFrom('o', 'o', 'i'), data = anyData) =>
  fc.array(fc.tuple(fc.oneof(fc.constant(0), fc.nat(3_000_000)), code, data), { maxLength: 20 }).map((events) => {
    let time = 0;
    return events.map(([pause, ...rest]) => {
      time += pause;
      return [time / 1e6, ...rest];
    });
  });
