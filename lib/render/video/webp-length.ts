// ffmpeg does not tell libwebp when an animation ends, so its last frame gets the mean length of the others.
import { open } from 'node:fs/promises';

/** A frame's length has 24 bits, and equal frames become one. */
export const MAX_WEBP_MS = 0xffffff;

const FILE_HEADER = 12;
const CHUNK_HEADER = 8;

/** Where a frame's length is in its chunk (RFC 9649, section 2.7.1.1). */
const LENGTH_AT = CHUNK_HEADER + 12;
const LENGTH_BYTES = 3;

/** Lets the last frame last until `lengthMs`. A single picture is a still, which has no length. */
export async function setWebpLength(path: string, lengthMs: number): Promise<void> {
  const file = await open(path, 'r+');
  try {
    const head = Buffer.alloc(LENGTH_AT + LENGTH_BYTES);
    let last: { offset: number; startMs: number } | undefined;
    let ms = 0;
    let offset = FILE_HEADER;
    while ((await file.read(head, 0, head.length, offset)).bytesRead === head.length) {
      if (head.toString('latin1', 0, 4) === 'ANMF') {
        last = { offset, startMs: ms };
        ms += head.readUIntLE(LENGTH_AT, LENGTH_BYTES);
      }
      const size = head.readUInt32LE(4);
      offset += CHUNK_HEADER + size + (size % 2);
    }
    if (!last) return;
    head.writeUIntLE(lengthMs - last.startMs, 0, LENGTH_BYTES);
    await file.write(head, 0, LENGTH_BYTES, last.offset + LENGTH_AT);
  } finally {
    await file.close();
  }
}
