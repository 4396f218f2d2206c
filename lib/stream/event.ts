import { isUtf8 } from 'node:buffer';
import type { Block } from './block.js';
import { TermpipeError } from './errors.js';
import { formatSize, type Size } from './size.js';
import type { Micros } from './time.js';

/**
 * One thing that happened. Codes: `o` output, `i` input, `r` resize, `m` marker, `x` exit status; others pass through.
 *
 * Most filters change only times, so an event keeps its data as the JSON that it was read from and decodes it on demand.
 */
export class Event {
  private constructor(
    readonly time: Micros,
    readonly code: string,
    private decoded: string | undefined,
    /** @internal The data as JSON: a string, or a block that holds it from `start` up to `end`. */
    readonly source: string | Block | undefined,
    /** @internal */
    readonly start: number,
    /** @internal */
    readonly end: number,
    /** The exact bytes, present only when they are not UTF-8. */
    readonly bytes: Buffer | undefined,
  ) {}

  static of(time: Micros, code: string, text: string): Event {
    if (Number.isNaN(time) || typeof time !== 'number' || typeof code !== 'string' || typeof text !== 'string')
      throw new TermpipeError('an event needs a time in microseconds, a code and text');
    return new Event(time, code, text.toWellFormed(), undefined, 0, 0, undefined);
  }

  /** @internal `json` must be one valid JSON value, on one line, with no lone surrogate. */
  static fromJson(time: Micros, code: string, json: string): Event {
    return new Event(time, code, undefined, json, 0, 0, undefined);
  }

  /** @internal As `fromJson`, for a code of one ASCII letter. */
  static inBlock(time: Micros, code: string, block: Block, start: number, end: number): Event {
    return new Event(time, code, undefined, block, start, end, undefined);
  }

  static fromBytes(time: Micros, code: string, bytes: Buffer): Event {
    return new Event(time, code, bytes.toString(), undefined, 0, 0, isUtf8(bytes) ? undefined : Buffer.from(bytes));
  }

  static resize(time: Micros, size: Size): Event {
    return Event.of(time, 'r', formatSize(size));
  }

  /** An event that shows nothing. At the end of a recording it holds the last frame's pause. */
  static blank(time: Micros): Event {
    return Event.of(time, 'o', '');
  }

  /** The data as readable text. Data that is not a string, which unknown codes may carry, reads as its JSON. */
  get text(): string {
    this.decoded ??= decode(this.json);
    return this.decoded;
  }

  get json(): string {
    const { source } = this;
    return typeof source === 'object' ? source.slice(this.start, this.end) : (source ?? JSON.stringify(this.decoded));
  }

  /** The data as the bytes that crossed the terminal. */
  toBytes(): Buffer {
    return this.bytes ?? Buffer.from(this.text);
  }

  /** The same event at another time. */
  at(time: Micros): Event {
    return time === this.time
      ? this
      : new Event(time, this.code, this.decoded, this.source, this.start, this.end, this.bytes);
  }

  /** The same event with other text. Exact bytes do not survive a change. */
  withText(text: string): Event {
    return text === this.text ? this : Event.of(this.time, this.code, text);
  }
}

// V8 would store times as small integers until one passed 36 minutes, and then discard all its compiled code.
Event.blank(0.5);

function decode(json: string): string {
  if (!json.startsWith('"')) return json;
  return json.includes('\\') ? (JSON.parse(json) as string) : json.slice(1, -1);
}
