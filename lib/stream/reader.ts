import { isUtf8 } from 'node:buffer';
import { Block } from './block.js';
import type { Damage } from './damage.js';
import { explain, TermpipeError } from './errors.js';
import { EventBuilder, timeOf } from './event-value.js';
import { Event } from './event.js';
import { readUsualLines, type Timeline } from './fast-reader.js';
import type { Piece } from './hand-over.js';
import { type Header, isRecord, sizeOf } from './header.js';
import { BracketScanner, parseJson } from './json.js';
import { EVENT_TOO_LARGE, MAX_EVENT_BYTES, MIB } from './limits.js';
import { LF, lineSplitter } from './line-splitting.js';
import type { Batch } from './recording.js';
import { parseSize, sameSize, type Size } from './size.js';
import type { Micros } from './time.js';
import { decodeLossless, toBuffer } from './utf8.js';
import { LineTooLong, wholeLines } from './whole-lines.js';
import { batchLines } from './writer.js';

/** A header line, read: v2 counts times from the start, v3 from the event before. */
export interface Opening {
  readonly header: Header;
  readonly relative: boolean;
  /** Warpgate's headers have a time. In its casts a later one is a resize, and the code `e` is output. */
  readonly warpgate?: { readonly time: Micros; readonly hasSize: boolean };
}

export interface EventSource {
  readonly opening: Opening;
  /** The number of the line on which the header ended and `chunks` begins. */
  readonly line: number;
  readonly chunks: AsyncIterable<Buffer>;
  /** What follows the chunks, from the step before in a chain. */
  readonly rest?: AsyncIterable<Piece>;
  readonly damage: Damage;
  /** Reads a later header, which files joined by cat(1) have. */
  readonly open: (fields: Record<string, unknown>) => Opening;
}

/** A value that began on an earlier line: pretty-printed, or else cut off. */
interface Unfinished {
  readonly line: number;
  readonly scanner: BracketScanner;
  readonly spread: boolean;
  text: string;
}

const NOT_AN_EVENT = 'this line is not an event like [1.5, "o", "text"]';

/** After an unusual line, this much goes the plain way before the fast path is tried again. */
const PLAIN_STRETCH = 512;

/** Larger pieces are one huge line, which is not worth a second copy. */
const MAX_BLOCK_BYTES = MIB;

/** Finds every escape that JSON.stringify would spell otherwise. */
const OTHER_SPELLING = /\\(?:\/|u(?!001b))/;

class LineReader implements Timeline {
  line: number;
  relative: boolean;
  origin: Micros = 0;
  latest: Micros = 0;
  private size: Size;
  private warpgate: boolean;
  private unfinished: Unfinished | undefined;
  private readonly builder = new EventBuilder();
  private readonly split = lineSplitter();

  constructor(private readonly source: EventSource) {
    this.line = source.line - 1;
    this.relative = source.opening.relative;
    this.size = sizeOf(source.opening.header);
    this.warpgate = source.opening.warpgate?.time === 0;
  }

  /** Whether a usual line means what it says, whatever came before it. */
  private get isSettled(): boolean {
    return !this.unfinished && !this.builder.waiting && !this.warpgate;
  }

  /** Takes usual events in place of their lines, if that comes to the same. */
  accepts(batch: Batch): boolean {
    if (!this.isSettled || this.relative || this.origin !== 0 || (batch[0]?.time ?? 0) < this.latest) return false;
    this.latest = batch.at(-1)?.time ?? this.latest;
    this.line += batch.length;
    return true;
  }

  read(bytes: Buffer, out: Event[]): void {
    const block = bytes.length <= MAX_BLOCK_BYTES && isUtf8(bytes) ? new Block(bytes) : undefined;
    for (let at = 0; at < bytes.length;) {
      if (block && this.isSettled) {
        const before = out.length;
        at = readUsualLines(block, at, this, out);
        this.line += out.length - before;
      }
      const end = bytes.indexOf(LF, at + PLAIN_STRETCH) + 1 || bytes.length;
      for (const line of at < end ? this.split(decodeLossless(bytes.subarray(at, end))) : []) {
        this.line++;
        if (this.keepsSpelling(line, out)) continue;
        // A crash can leave zeros at the end of a file.
        this.readLine(line.replace(/^\0+/, '').trim(), out);
      }
      at = end;
    }
  }

  end(): void {
    if (this.unfinished || this.builder.pendingBytes) this.source.damage.cutOff(this.unfinished?.line ?? this.line);
  }

  /** A usual line keeps its escapes on either path, so that the output does not depend on where a read ended. */
  private keepsSpelling(line: string, out: Event[]): boolean {
    if (!this.isSettled || !OTHER_SPELLING.test(line) || !line.isWellFormed()) return false;
    return readUsualLines(new Block(Buffer.from(`${line}\n`)), 0, this, out) > 0;
  }

  private advance(time: Micros): Micros {
    const claimed = time + (this.relative ? this.latest : this.origin);
    this.latest = this.source.damage.clamp(claimed, this.latest, this.line);
    return this.latest;
  }

  private readLine(text: string, out: Event[]): void {
    if (text === '' || text.startsWith('#')) return;
    const { unfinished } = this;
    this.unfinished = undefined;
    if (unfinished?.spread) {
      unfinished.text += text;
      if (unfinished.text.length > MAX_EVENT_BYTES) throw this.source.damage.error(unfinished.line, EVENT_TOO_LARGE);
      if (unfinished.scanner.scan(Buffer.from(text)) < 0) this.unfinished = unfinished;
      else this.readValue(parseJson(unfinished.text), unfinished.text, unfinished.line, out);
      return;
    }
    // A line that breaks off is damage only if another follows it.
    if (unfinished) this.source.damage.bad(unfinished.line, NOT_AN_EVENT);
    const value = parseJson(text);
    const scanner = new BracketScanner();
    if (value === undefined && /^[[{]/.test(text) && scanner.scan(Buffer.from(text)) < 0) {
      this.unfinished = { line: this.line, scanner, text, spread: text.length === 1 && this.source.line > 1 };
    } else {
      this.readValue(value, text, this.line, out);
    }
  }

  private readValue(value: unknown, text: string, line: number, out: Event[]): void {
    try {
      if (isRecord(value) && 'version' in value) this.join(this.source.open(value), out);
      else if (Array.isArray(value) && value.length >= 3) this.readEvent(value, !text.isWellFormed(), out);
      else throw new TermpipeError(NOT_AN_EVENT);
    } catch (error) {
      this.source.damage.bad(line, explain(error));
    }
  }

  private readEvent([time, code, data]: unknown[], escaped: boolean, out: Event[]): void {
    if (escaped) this.source.damage.notUtf8();
    const event = this.builder.build(
      this.advance(timeOf(time)),
      this.warpgate && code === 'e' ? 'o' : code,
      data,
      escaped,
    );
    if (event?.code === 'r') this.size = parseSize(event.text);
    if (event) out.push(event);
  }

  private join({ header, relative, warpgate }: Opening, out: Event[]): void {
    if (this.warpgate && warpgate && warpgate.time > 0) {
      this.advance(warpgate.time);
      if (!warpgate.hasSize) return;
    } else {
      this.warpgate = warpgate?.time === 0;
      this.relative = relative;
      this.origin = this.latest;
    }
    if (!sameSize(this.size, sizeOf(header))) out.push(Event.resize(this.latest, sizeOf(header)));
    this.size = sizeOf(header);
  }
}

/** In parts that suit the fast path, and in which a line over the limit shows. */
function* inReads(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += MAX_BLOCK_BYTES) yield bytes.subarray(at, at + MAX_BLOCK_BYTES);
}

/** Reads the event lines of asciicast v2 or v3, one batch per read. */
export async function* readEvents(source: EventSource): AsyncGenerator<Batch> {
  const reader = new LineReader(source);
  async function* read(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Batch> {
    for await (const pieces of wholeLines(chunks)) {
      const batch: Event[] = [];
      try {
        for (const piece of pieces) reader.read(piece, batch);
      } finally {
        // The events before a bad line come out first, however the input was chunked.
        if (batch.length > 0) yield batch;
      }
    }
  }
  try {
    yield* read(source.chunks);
    for await (const piece of source.rest ?? []) {
      if (Buffer.isBuffer(piece)) yield* read(inReads(piece));
      else if (reader.accepts(piece)) yield piece;
      else yield* read(inReads(toBuffer(batchLines(piece))));
    }
  } catch (error) {
    throw error instanceof LineTooLong ? source.damage.error(reader.line + 1, EVENT_TOO_LARGE) : error;
  }
  reader.end();
}
