import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import type { Batch } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { sleep } from '../stream/wakeup.js';

/** Most runs spool nothing, and need not load node:os. */
const tmpdir = (): string => process.getBuiltinModule('node:os').tmpdir();

/** Opens a temporary file that has no name, so that nobody else can read it and no crash leaves it behind. */
function openPrivateFile(): number {
  const folder = mkdtempSync(join(tmpdir(), 'termpipe-'));
  try {
    return openSync(join(folder, 'spool'), 'wx+', 0o600);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const LENGTH_BYTES = 4;

/** Records kept on disk, each found again by its offset. */
export class SpoolFile {
  /** The offset that the next record gets. */
  size = 0;
  private fd: number | undefined;

  append(data: string | Buffer): number {
    const record = Buffer.allocUnsafe(LENGTH_BYTES + Buffer.byteLength(data));
    record.writeUInt32LE(typeof data === 'string' ? record.write(data, LENGTH_BYTES) : data.copy(record, LENGTH_BYTES));
    try {
      this.fd ??= openPrivateFile();
      writeFileSync(this.fd, record);
    } catch (error) {
      throw fileError(`a temporary file in ${tmpdir()}`, error);
    }
    this.size += record.length;
    return this.size - record.length;
  }

  read(offset: number): { data: Buffer; next: number } {
    const length = this.bytes(offset, LENGTH_BYTES).readUInt32LE();
    return { data: this.bytes(offset + LENGTH_BYTES, length), next: offset + LENGTH_BYTES + length };
  }

  async *records(): AsyncGenerator<Buffer> {
    for (let offset = 0; offset < this.size; await sleep(0)) {
      const { data, next } = this.read(offset);
      offset = next;
      yield data;
    }
  }

  /** Yields every record, and then closes the file. */
  async *drain(): AsyncGenerator<Buffer> {
    try {
      yield* this.records();
    } finally {
      this.close();
    }
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private bytes(offset: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    readSync(this.fd ?? -1, bytes, 0, length, offset);
    return bytes;
  }
}

/** Batches kept on disk, for work that must see the end of a recording before its start, or go back in it. */
export class Spool {
  /** The time of the last event. */
  length: Micros = 0;
  private readonly file = new SpoolFile();

  /** Reads all the batches into a new spool. */
  static async of(batches: AsyncIterable<Batch>): Promise<Spool> {
    const spool = new Spool();
    for await (const batch of batches) spool.append(batch);
    return spool;
  }

  /** The offset that the next batch gets. */
  get size(): number {
    return this.file.size;
  }

  append(batch: Batch): void {
    // Four lines an event. Neither JSON nor base64 holds a line feed.
    let text = '';
    for (const { time, code, json, bytes } of batch) {
      // V8 would cache the time's own conversion in its old generation.
      text += `${JSON.stringify(time)}\n${code === 'o' ? '' : JSON.stringify(code)}\n${json}\n${bytes?.toString('base64') ?? ''}\n`;
    }
    this.file.append(text);
    this.length = batch.at(-1)?.time ?? this.length;
  }

  /** Passes batches on, and keeps each. */
  async *keeping(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
    for await (const batch of batches) {
      this.append(batch);
      yield batch;
    }
  }

  read(offset: number): { batch: Batch; next: number } {
    const { data, next } = this.file.read(offset);
    const lines = data.toString().split('\n');
    const batch: Event[] = [];
    for (let at = 0; at + 4 < lines.length; at += 4) {
      const time = Number(lines[at]);
      const quoted = lines[at + 1];
      const json = lines[at + 2] ?? '';
      const bytes = lines[at + 3];
      const code = quoted ? (JSON.parse(quoted) as string) : 'o';
      batch.push(bytes ? Event.fromBytes(time, code, Buffer.from(bytes, 'base64')) : Event.fromJson(time, code, json));
    }
    return { batch, next };
  }

  async *batches(): AsyncGenerator<Batch> {
    for (let offset = 0; offset < this.size;) {
      const { batch, next } = this.read(offset);
      offset = next;
      yield batch;
      await sleep(0);
    }
  }

  /** Yields every batch, and then closes the spool. */
  async *drain(): AsyncGenerator<Batch> {
    try {
      yield* this.batches();
    } finally {
      this.close();
    }
  }

  close(): void {
    this.file.close();
  }
}
