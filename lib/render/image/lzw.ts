// GIF's LZW compression (GIF89a, appendix F). Unlike gifenc's, it skips through blanks and can keep a full table.

const MAX_WIDTH = 12;
const CODES = 1 << MAX_WIDTH;

/** A full table is tried for this many codes at a time. */
const TRIAL_CODES = 2048;

export class Lzw {
  /** The code of each string that is one longer than another, at `index * CODES + code`; 0 if there is none. */
  private readonly longer = new Uint16Array(256 * CODES);
  /** Where each code is in `longer`. */
  private readonly places = new Int32Array(CODES);
  /** The codes of transparent runs, by length. Most of a frame is such runs, and this saves walking along them. */
  private readonly blanks = new Uint16Array(CODES);
  private longestBlank = 1;
  private bytes = new Uint8Array(0);
  private bits = 0;
  private width = 0;
  private next = 0;
  private at = 0;

  /** `depth` is the bits of an index, from 2 to 8. The result lasts until the next call. */
  compress(pixels: Uint8Array, depth: number): Uint8Array {
    const most = 2 * pixels.length + 8;
    if (this.bytes.length < most) this.bytes = new Uint8Array(most);
    const clear = 1 << depth;
    this.at = 0;
    this.bits = 0;
    this.width = depth + 1;
    while (this.at < pixels.length) {
      this.write(clear);
      this.width = depth + 1;
      this.next = clear + 2;
      this.useTable(pixels);
      for (let code = clear + 2; code < this.next; code++) this.longer[this.places[code] ?? 0] = 0;
      this.longestBlank = 1;
    }
    this.write(clear + 1);
    return this.bytes.subarray(0, Math.ceil(this.bits / 8));
  }

  /**
   * Fills an empty table, and goes on with it for as long as a pixel costs no more than it has so far. That is a bet
   * which pays on average, so it is not made with the first table: a frame that needs only two could lose by it.
   */
  private useTable(pixels: Uint8Array): void {
    const start = { at: this.at, bits: this.bits };
    this.writeCodes(pixels, CODES - this.next);
    while (start.at > 0 && this.at < pixels.length) {
      const { at, bits } = this;
      this.writeCodes(pixels, TRIAL_CODES);
      if ((this.bits - bits) / (this.at - at) > (bits - start.bits) / (at - start.at)) {
        this.at = at;
        this.bits = bits;
        return;
      }
    }
  }

  private writeCodes(pixels: Uint8Array, count: number): void {
    for (let left = count; left > 0 && this.at < pixels.length; left--) {
      const code = this.takeLongest(pixels);
      this.write(code);
      if (this.next === CODES) continue;
      if (this.next === 1 << this.width) this.width++;
      if (this.at < pixels.length) this.learn(code, pixels[this.at] ?? 0);
    }
  }

  private learn(code: number, index: number): void {
    const place = index * CODES + code;
    this.longer[place] = this.next;
    this.places[this.next] = place;
    if (index === 0 && code === this.blanks[this.longestBlank]) this.blanks[++this.longestBlank] = this.next;
    this.next++;
  }

  /** Moves past the longest string that has a code. */
  private takeLongest(pixels: Uint8Array): number {
    const { longer, at: start } = this;
    let code = pixels[start] ?? 0;
    let at = start + 1;
    if (code === 0) {
      const limit = Math.min(pixels.length, start + this.longestBlank);
      while (at < limit && pixels[at] === 0) at++;
      code = this.blanks[at - start] ?? 0;
    }
    for (; at < pixels.length; at++) {
      const next = longer[(pixels[at] ?? 0) * CODES + code] ?? 0;
      if (next === 0) break;
      code = next;
    }
    this.at = at;
    return code;
  }

  /** Whatever lies past `bits` is overwritten, so setting that back undoes a write. */
  private write(code: number): void {
    const { bytes, bits } = this;
    const at = bits >> 3;
    const value = ((bytes[at] ?? 0) & ((1 << (bits & 7)) - 1)) | (code << (bits & 7));
    bytes[at] = value;
    bytes[at + 1] = value >> 8;
    bytes[at + 2] = value >> 16;
    this.bits += this.width;
  }
}
