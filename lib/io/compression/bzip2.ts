// unbzip2-stream's own stream decodes all that it is given at once, and a few bytes can stand for gigabytes. So this
// drives its block decoder, a private file (version pinned; the tests of compression fail if it moves).
import decoder from 'unbzip2-stream/lib/bzip2.js';
import { type ByteSource, CutOff } from '../byte-source.js';

/** No block is larger, compressed. */
const MAX_BLOCK_BYTES = 1_200_000;
const PIECE_BYTES = 64 * 1024;

export async function* bunzip(source: ByteSource): AsyncGenerator<Buffer> {
  const bzip2 = Object.create(decoder) as typeof decoder;
  let bit = 0;
  const bits = (count: number | null): number => {
    const { head } = source;
    const end = count === null ? (bit + 7) & ~7 : bit + count;
    if (end > head.length * 8) throw new CutOff();
    let value = 0;
    for (; bit < end; bit++) value = (value << 1) | (((head[bit >> 3] ?? 0) >> (7 - (bit & 7))) & 1);
    return value;
  };
  while ((await source.startsWith(Buffer.from('BZh'))) && (await source.fill(4))) {
    const work = new Int32Array(100_000 * bzip2.header(bits));
    for (let crc: number | null = 0; crc !== null;) {
      await source.fill(MAX_BLOCK_BYTES);
      const pieces: Buffer[] = [];
      let piece = Buffer.allocUnsafe(PIECE_BYTES);
      let length = 0;
      const put = (byte: number): void => {
        piece[length++] = byte;
        if (length < PIECE_BYTES) return;
        pieces.push(piece);
        piece = Buffer.allocUnsafe(PIECE_BYTES);
        length = 0;
      };
      crc = bzip2.decompress(bits, put, work, work.length, crc);
      source.take(bit >> 3);
      bit &= 7;
      yield* [...pieces, piece.subarray(0, length)];
    }
  }
}
