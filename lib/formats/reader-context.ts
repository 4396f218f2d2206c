// What the reader of each format is given.
import { Damage } from '../stream/damage.js';
import { explain, type Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import type { Piece } from '../stream/hand-over.js';
import { cleanHeader, type Header } from '../stream/header.js';
import { checkedSize, type Size } from '../stream/size.js';
import { type Micros, SECOND } from '../stream/time.js';
import { EventDecoder } from '../stream/utf8.js';

export interface ReaderOptions {
  /** What to call the input in messages. */
  readonly name?: string;
  /** The name of the format, if the user gave one. */
  readonly from?: string;
  /** Skip bad lines with a warning. */
  readonly lenient?: boolean;
  readonly warn?: Warn;
  /** The character set of output and input; by default UTF-8, and other bytes are kept exactly. */
  readonly encoding?: string;
  /** Overrides the size at the start. */
  readonly size?: Partial<Size>;
  /** The size for a recording that has none. */
  readonly defaultSize?: Size;
  /** The files that go with a typescript: its timing, and its logs if they are not the input itself. */
  readonly timing?: string;
  readonly logIn?: string;
  readonly logIo?: string;
  /** The ID of the one recording to read, of those in a file of tlog messages. */
  readonly tlogRec?: string;
  /** Take input of no known format as terminal output. `shown` also mends a recording that had no terminal. */
  readonly raw?: 'exact' | 'shown';
  /** @internal Mend as for `raw: 'shown'`, whether or not a log is taken. */
  readonly shown?: boolean;
  /** @internal Keep the start and done lines of a typescript that has no timing. */
  readonly scriptLines?: boolean;
  /** @internal Give a log's lines as they were read, many to an event, for a job to which frames mean nothing. */
  readonly wholeReads?: boolean;
  /** @internal The input's place on disk, if it is a file or a directory. */
  readonly path?: string;
  /** @internal Whether the input is a pipe, so that its bytes can be timed as they come. */
  readonly live?: boolean;
  /** @internal Use the files of a typescript only if the input is one and they exist: they may be meant for output. */
  readonly timingIfFits?: boolean;
  /** @internal Told of a cut-off end, in place of the warning. */
  readonly onCutOff?: () => void;
  /** @internal Ends the input's bytes early, if it can give the rest of the stream in a quicker form. */
  readonly handOver?: () => AsyncIterable<Piece> | undefined;
}

/** Which parts of a size are not known. */
export type Missing = Readonly<Record<keyof Size, boolean>>;

export class ReaderContext {
  /** What the recording does not say of its size. */
  unstated: Missing = { cols: false, rows: false };
  readonly damage: Damage;
  /** In seconds of `process.uptime()`, since `performance` loads a dozen modules at every start. */
  readonly started = process.uptime();

  constructor(readonly options: ReaderOptions) {
    const { name = 'input', lenient = false, warn = () => undefined, onCutOff } = options;
    this.damage = new Damage(name, lenient, warn, onCutOff);
  }

  /** A header from what a format holds, which may not include the size. */
  header({ cols, rows }: Partial<Size>, fields: Record<string, unknown> = {}): Header {
    const fallback = this.options.defaultSize;
    this.noteSize({ width: cols, height: rows, ...fields });
    try {
      const size = { width: (cols ?? 0) || fallback?.cols, height: (rows ?? 0) || fallback?.rows };
      return cleanHeader({ ...size, ...fields }, (message) => this.damage.notice(undefined, message));
    } catch (error) {
      throw this.damage.error(undefined, explain(error));
    }
  }

  /** Notes whether the fields of a header give a size. Zero is what a terminal reports when it does not know. */
  noteSize({ width, height, cols, rows, col, row }: Record<string, unknown>): void {
    this.unstated = { cols: !(Number(width ?? cols ?? col) >= 1), rows: !(Number(height ?? rows ?? row) >= 1) };
  }

  /** A resize event, unless the size is beyond the limits. */
  resize(time: Micros, cols: number, rows: number, place: number | string): Event[] {
    try {
      return [Event.resize(time, checkedSize(cols, rows))];
    } catch (error) {
      this.damage.bad(place, explain(error));
      return [];
    }
  }

  /** Says which of a typescript's files were named in vain. */
  noteUnreadFiles(): void {
    const { options, damage } = this;
    if (options.timingIfFits) return;
    const files = { timing: options.timing, 'log-in': options.logIn, 'log-io': options.logIo };
    for (const [name, file] of Object.entries(files)) {
      // A log of both directions may be the input itself.
      if (file === undefined || file === options.name) continue;
      damage.notice(undefined, `--${name} has no effect, as this is not a typescript with --timing`);
    }
  }

  /** Makes events of one direction's bytes. Only for UTF-8 are split characters put together here. */
  decoder(code: string): EventDecoder {
    return new EventDecoder(code, this.options.encoding === undefined);
  }
}

/** A clock for stamps that are points in time. It stands still over a step back, as between joined files. */
export class StampClock {
  time: Micros = 0;
  private seconds: number | undefined;
  private micros = 0;

  constructor(private readonly damage: Damage) {}

  /** Makes the next stamp follow with no pause. */
  restart(): void {
    this.seconds = undefined;
  }

  advance(seconds: number, micros: number, offset: number): Micros {
    const gap = this.seconds === undefined ? 0 : (seconds - this.seconds) * SECOND + micros - this.micros;
    this.seconds = seconds;
    this.micros = micros;
    if (gap < 0) this.damage.clamp(gap, 0, `byte ${offset}`);
    else if (this.time + gap <= Number.MAX_SAFE_INTEGER) this.time += gap;
    else this.damage.bad(`byte ${offset}`, 'the time is centuries ahead');
    return this.time;
  }
}

/** Some recorders count from 0. Anything before 1973 is taken for that. */
export const plausibleDate = (seconds: number): number | undefined => (seconds >= 1e8 ? seconds : undefined);
