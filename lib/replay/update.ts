// Replaces a test's file with a new run of it.
import { buffer } from 'node:stream/consumers';
import { encodeParts } from '../formats/encode.js';
import { saveRecording } from '../formats/save.js';
import type { Format } from '../formats/table.js';
import { decoded } from '../io/compression/decode.js';
import { readPath } from '../io/file-chunks.js';
import { compressing, type Guard, openFileSink, pour } from '../io/sink.js';
import { Damage } from '../stream/damage.js';
import type { Recording } from '../stream/recording.js';
import { commentSyntax, withComments } from './comments.js';

/** The file stays as it is unless the whole run succeeds. */
export async function replaceFile(path: string, format: Format, recording: Recording, guard: Guard): Promise<void> {
  const outline = commentSyntax(format);
  if (!outline) return saveRecording(recording, path, { format, guard });
  const parts: Uint8Array[] = [];
  for await (const { data } of encodeParts(recording, path, { format, warn: () => undefined }))
    parts.push(Buffer.from(data));
  // Any damage was told of when the recording was read.
  const old = await buffer(await decoded(readPath(path), new Damage(path, true, () => undefined)));
  // As Latin-1, a comment keeps its bytes whatever they are.
  const text = withComments(old.toString('latin1'), Buffer.concat(parts).toString('latin1'), outline);
  await pour([Buffer.from(text, 'latin1')], await compressing(path, () => openFileSink(path, guard)));
}
