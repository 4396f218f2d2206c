// Decodes the output of many events at once, straight from the bytes that the fast reader has checked.
// A property test holds it equal to JSON.parse.
import type { Block } from './block.js';
import type { Batch } from './recording.js';

const BACKSLASH = 0x5c;
const UNICODE = 0x75;

const UNESCAPED = new Uint8Array(128);
for (const letter of '"\\/bfnrt')
  UNESCAPED[letter.charCodeAt(0)] = (JSON.parse(`"\\${letter}"`) as string).charCodeAt(0);

const hexDigit = (code: number): number => (code & 0xf) + 9 * (code >> 6);

/** Whether four bytes are ASCII with no backslash. The subtraction borrows from any byte that the XOR made zero. */
const isLiteral = (word: number): boolean => ((word | ((word ^ 0x5c5c5c5c) - 0x01010101)) & 0x80808080) === 0;

class Decoder {
  readonly bytes: Buffer;
  private readonly view: DataView;
  length = 0;
  /** How many more bytes there are than UTF-16 units. */
  surplus = 0;

  constructor(room: number) {
    this.bytes = Buffer.allocUnsafe(room);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, room);
  }

  add({ view: source }: Block, start: number, end: number): void {
    const { view } = this;
    let { length } = this;
    for (let at = start; at < end;) {
      while (at + 4 <= end && isLiteral(source.getInt32(at, true))) {
        view.setInt32(length, source.getInt32(at, true), true);
        at += 4;
        length += 4;
      }
      if (at === end) break;
      const byte = source.getUint8(at++);
      if (byte !== BACKSLASH) {
        view.setUint8(length++, byte);
        if (byte >= 0xf0) this.surplus--;
        else if (byte >> 6 === 0b10) this.surplus++;
      } else if (source.getUint8(at++) !== UNICODE) {
        view.setUint8(length++, UNESCAPED[source.getUint8(at - 1)] ?? 0);
      } else {
        let code = 0;
        for (const stop = at + 4; at < stop; at++) code = 16 * code + hexDigit(source.getUint8(at));
        view.setUint8(length, code);
        const size = code < 0x80 ? 1 : this.bytes.write(String.fromCharCode(code), length);
        length += size;
        this.surplus += size - 1;
      }
    }
    this.length = length;
  }
}

/** All the output, and where that of each event ends. Undefined unless all of it still lies in blocks. */
export function decodeOutput(batch: Batch): { text: string; ends: number[] } | undefined {
  let room = 0;
  for (const { code, source, start, end } of batch) {
    if (code === 'o' && typeof source !== 'object') return undefined;
    room += end - start;
  }
  const decoder = new Decoder(room);
  const ends = batch.map(({ code, source, start, end }) => {
    if (code === 'o' && typeof source === 'object') decoder.add(source, start + 1, end - 1);
    return decoder.length - decoder.surplus;
  });
  return { text: decoder.bytes.toString(decoder.surplus === 0 ? 'latin1' : 'utf8', 0, decoder.length), ends };
}
