// The public library, which termpipe(3) documents. Whatever is exported here must keep working.
import { existsSync } from 'node:fs';
import { repaintRows } from './edit/rows.js';
import { readPath } from './formats/file.js';
import type { Format } from './formats/names.js';
import { readRecording as readChunks, type Input } from './formats/read.js';
import type { ReadOptions } from './formats/reading.js';
import { saveRecording } from './formats/save.js';
import { type Guard, openFileSink, type Sink, streamSink } from './formats/sink.js';
import type { Recording } from './stream/recording.js';

export { replaceAcross } from './edit/across.js';
export { caption, type CaptionOptions } from './edit/caption.js';
export { copy } from './edit/copy.js';
export { cut, type CutOptions } from './edit/cut.js';
export { deleteFrame, replaceFrame } from './edit/frames.js';
export { markHits } from './edit/grep.js';
export { include, insert } from './edit/insert.js';
export { addMarker, deleteMarkers } from './edit/markers.js';
export { redact, type RedactOptions } from './edit/redact.js';
export { textDelete, textMerge, textReplace } from './edit/text.js';
export { maximum, minimum, quantize, speed } from './edit/timing.js';
export type { Format } from './formats/names.js';
export { Player, type PlayerOptions } from './play/player.js';
export type { Hooks } from './pty/hooks.js';
export { Recorder } from './pty/recorder.js';
export { Session, type SessionOptions } from './pty/session.js';
export { TermpipeError } from './stream/errors.js';
export { Event } from './stream/event.js';
export type { Header } from './stream/header.js';
export type { Position } from './stream/position.js';
export type { Range } from './stream/range.js';
export { type Batch, type Filter, pipe, type Recording } from './stream/recording.js';
export type { Size } from './stream/size.js';
export { type Micros, parseTime, SECOND } from './stream/time.js';
export type { ReadOptions };

/** Opens a recording in any format: a file by its name, its bytes, or a stream of them. */
export function readRecording(
  source: string | Uint8Array | AsyncIterable<string | Uint8Array>,
  options: ReadOptions = {},
): Promise<Input> {
  if (typeof source === 'string') {
    const path = existsSync(source) && !source.startsWith('/dev/') ? source : undefined;
    return readChunks(readPath(source), { name: source, path, ...options });
  }
  const pieces = source instanceof Uint8Array ? [source] : source;
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const piece of pieces) yield Buffer.from(piece);
  }
  return readChunks(chunks(), options);
}

export interface WriteRecordingOptions {
  /** By default what the file's name implies, or asciicast v2. */
  readonly format?: Format;
  /** Leave out our extensions. */
  readonly strict?: boolean;
  /** For a typescript: where its timing goes. */
  readonly timing?: string;
  /** Told what the format cannot hold. */
  readonly warn?: (message: string) => void;
}

/** Writes a recording to a stream, which stays open, or to a file, which is replaced only when all went well. */
export async function writeRecording(
  recording: Recording,
  target: string | NodeJS.WritableStream,
  options: WriteRecordingOptions = {},
): Promise<void> {
  const cleanups: (() => void)[] = [];
  const guard: Guard = (cleanup) => cleanups.push(cleanup);
  const path = typeof target === 'string' ? target : '-';
  const open = (name: string): Sink =>
    typeof target !== 'string' && name === path ? streamSink('the stream', target) : openFileSink(name, guard);
  const script = options.timing === undefined ? undefined : { timing: options.timing };
  try {
    const fitted = options.format === 'textcast' ? await repaintRows(recording) : recording;
    await saveRecording(fitted, path, { ...options, script, guard, open });
  } finally {
    for (const cleanup of cleanups) cleanup();
  }
}
