/** Bytes that can be looked at before they are read. */
export class ByteSource implements AsyncIterable<Buffer> {
  /** What has arrived and is not yet read. */
  head: Buffer = Buffer.alloc(0);
  ended = false;
  private readonly iterator: AsyncIterator<Buffer>;
  private pending: Promise<IteratorResult<Buffer>> | undefined;

  constructor(chunks: AsyncIterable<Buffer>) {
    this.iterator = chunks[Symbol.asyncIterator]();
  }

  /** Waits until `head` holds `count` bytes. False if the input ends first, or if `giveUp` resolves. */
  async fill(count: number, giveUp?: Promise<void>): Promise<boolean> {
    const parts = this.head.length > 0 ? [this.head] : [];
    let length = this.head.length;
    while (length < count && !this.ended) {
      this.pending ??= this.iterator.next();
      const next = await (giveUp ? Promise.race([this.pending, giveUp]) : this.pending);
      if (!next) break;
      this.pending = undefined;
      if (next.done) this.ended = true;
      else {
        parts.push(next.value);
        length += next.value.length;
      }
    }
    if (length > this.head.length) this.head = parts.length === 1 && parts[0] ? parts[0] : Buffer.concat(parts);
    return length >= count;
  }

  /** Whether the input begins with these bytes. It waits only while the answer is open, since a pipe may be live. */
  async startsWith(bytes: Buffer): Promise<boolean> {
    while (this.head.length < bytes.length && this.head.equals(bytes.subarray(0, this.head.length))) {
      if (!(await this.fill(this.head.length + 1))) break;
    }
    return this.head.subarray(0, bytes.length).equals(bytes);
  }

  /** Removes bytes from `head` and returns them. */
  take(count = this.head.length): Buffer {
    const taken = this.head.subarray(0, count);
    this.head = this.head.subarray(count);
    return taken;
  }

  async close(): Promise<void> {
    // An iterator answers only after a read that is under way, and a pipe may stay silent.
    if (this.pending) this.pending.catch(() => undefined);
    else await this.iterator.return?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Buffer> {
    try {
      while (await this.fill(1)) yield this.take();
    } finally {
      await this.close();
    }
  }
}

/** The input ended in the middle of compressed data. */
export class CutOff extends Error {}
