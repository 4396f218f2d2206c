// Reading and writing as the library offers them.
import { existsSync } from 'node:fs';
import { readRecording as readChunks, type Input, type ReadOptions } from '../formats/open.js';
import { saveRecording } from '../formats/save.js';
import { type Format, formatFor, FORMATS, loadFormat, OUTPUT_FORMATS, STREAM_FORMAT } from '../formats/table.js';
import { readPath } from '../io/file-chunks.js';
import { openFileSink, type Sink, streamSink } from '../io/sink.js';
import { aBoolean, aChoice, aFileName, aString, aWholeNumber, checked, fields, satisfying } from '../stream/checks.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { isRecord } from '../stream/header.js';
import { MAX_COLS, MAX_ROWS } from '../stream/limits.js';
import { type Filter, type Recording, stepFilter } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { aRecording, aSize, aWarn, isIterable, readableOnce, someData, someMicros } from './arguments.js';
import { withCleanups } from './cleanups.js';

const readOptions = fields({
  name: aString,
  from: aChoice(FORMATS),
  lenient: aBoolean,
  warn: aWarn,
  encoding: aString,
  size: fields<Size>({ cols: aWholeNumber(1, MAX_COLS), rows: aWholeNumber(1, MAX_ROWS) }),
  defaultSize: aSize,
  timing: aFileName,
  logIn: aFileName,
  logIo: aFileName,
  tlogRec: aString,
  raw: aChoice(['exact', 'shown']),
});

/** Opens a recording in any format: a file by its name, its bytes, or a stream of them. */
export async function readRecording(
  source: string | Uint8Array | AsyncIterable<string | Uint8Array>,
  options: ReadOptions = {},
): Promise<Input> {
  const given = checked('options', options, readOptions);
  if (typeof source === 'string') {
    checked('source', source, aFileName);
    const path = existsSync(source) && !source.startsWith('/dev/') ? source : undefined;
    return readableOnce(await readChunks(readPath(source), { name: source, path, ...given }));
  }
  checked('source', source, satisfying('a file name, bytes or a stream', isIterable));
  const pieces = source instanceof Uint8Array ? [source] : source;
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const piece of pieces) yield Buffer.from(checked('a piece of the source', piece, someData));
  }
  return readableOnce(await readChunks(chunks(), source instanceof Uint8Array ? { live: false, ...given } : given));
}

export interface WriteRecordingOptions {
  /** By default what the file's name implies, or asciicast v2. */
  readonly format?: Format;
  /** Leave out our extensions. */
  readonly strict?: boolean;
  /** For a typescript: where its timing goes. With any other format it is an error. */
  readonly timing?: string;
  /** Told what the format cannot hold. */
  readonly warn?: (message: string) => void;
}

const writeOptions = fields<WriteRecordingOptions>({
  format: aChoice(OUTPUT_FORMATS),
  strict: aBoolean,
  timing: aFileName,
  warn: aWarn,
});

const aStream = satisfying('a file name or a stream', (value) => isRecord(value) && typeof value.write === 'function');

/** A caller's own filter can give an event any time. One that runs backwards is held still, as on reading. */
const checkEvents = (warn: Warn | undefined): Filter =>
  stepFilter(() => {
    let latest: Micros = 0;
    let warned = false;
    return {
      event(event, out) {
        if (!(event instanceof Event))
          throw new TermpipeError('a batch holds something that is no event; use Event.of');
        const time = Math.round(checked("an event's time", event.time, someMicros));
        if (time < latest && !warned) warn?.('time runs backwards, and is held still');
        warned ||= time < latest;
        latest = Math.max(latest, time);
        out.push(event.at(latest));
      },
    };
  });

/** Writes a recording to a stream, which stays open, or to a file, which is replaced only when all went well. */
export async function writeRecording(
  recording: Recording,
  target: string | NodeJS.WritableStream,
  options: WriteRecordingOptions = {},
): Promise<void> {
  checked('recording', recording, aRecording);
  checked('target', target, typeof target === 'string' ? aFileName : aStream);
  checked('options', options, writeOptions);
  const path = typeof target === 'string' ? target : '-';
  const script = options.timing === undefined ? undefined : { timing: options.timing };
  const format = await loadFormat(options.format ?? formatFor(path) ?? STREAM_FORMAT);
  if (script && !format.scriptFiles)
    throw new TermpipeError(
      `options.timing goes with a typescript, but this writes ${format.name}; add format: 'script'`,
    );
  await withCleanups(async (guard) => {
    const open = (name: string): Sink =>
      typeof target !== 'string' && name === path ? streamSink('the stream', target) : openFileSink(name, guard);
    const sound = await checkEvents(options.warn)(recording);
    await saveRecording(sound, path, { ...options, script, guard, open });
  });
}
