// A recording that is kept on disk as it is read, with keyframes, so that playback can go anywhere in it.
import { Spool, SpoolFile } from '../io/spool.js';
import { Screen } from '../screen/screen.js';
import { TermpipeError } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { sizeOf } from '../stream/header.js';
import { MIB } from '../stream/limits.js';
import type { Batch, Recording } from '../stream/recording.js';
import type { Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { sleep, Wakeup } from '../stream/wakeup.js';

/** How much is emulated for a seek, at most. */
const KEYFRAME_BYTES = 256 * 1024;

/** An endless input is read no further ahead than this. */
const MAX_AHEAD_BYTES = 1024 * MIB;

const MAX_MARKERS = 100_000;

/** An input that has been silent this long is live, and has given all that it has. */
const SILENCE_MS = 20;

export interface Marker {
  readonly time: Micros;
  readonly label: string;
  /** How many frames there are up to and including it. */
  readonly frame: number;
}

interface Keyframe {
  /** The place on the spool, and how many frames come before it, the last of them at `time`. */
  readonly offset: number;
  readonly frame: number;
  readonly time: Micros;
  readonly size: Size;
  /** Where its repaint is kept. */
  readonly picture: number | undefined;
}

/** A place in a recording, from which its events can be taken as far as they have come. */
export interface Reader {
  /** How many events come before it. */
  frame: number;
  /** The next event, if it is at hand. */
  peek(): Event | undefined;
  advance(): void;
}

class SpoolReader implements Reader {
  private batch: Batch = [];
  private at = 0;

  constructor(
    private readonly spool: Spool,
    public offset: number,
    public frame: number,
  ) {}

  peek(): Event | undefined {
    while (this.at >= this.batch.length && this.offset < this.spool.size) {
      ({ batch: this.batch, next: this.offset } = this.spool.read(this.offset));
      this.at = 0;
    }
    return this.batch[this.at];
  }

  advance(): void {
    this.at++;
    this.frame++;
  }
}

/** The state of playback at some point. */
export interface Cue {
  readonly reader: Reader;
  readonly screen: Screen;
  /** The time of the last event before it. */
  readonly time: Micros;
}

/** Stops before the first event that is later than `time`, or after `frame` events. */
export interface Target {
  readonly time?: Micros;
  readonly frame?: number;
}

export class SeekIndex {
  frames = 0;
  readonly markers: Marker[] = [];
  complete = false;
  failure: { error: unknown } | undefined;
  private readonly spool = new Spool();
  private readonly pictures = new SpoolFile();
  private readonly keyframes: Keyframe[];
  private readonly indexed = { offset: 0, frame: 0, time: 0 };
  private readonly wakeups = new Set<Wakeup>();
  private latestReader: SpoolReader;
  private waitingSince = Infinity;
  private closed = false;

  /** `onChange` is told when more has been read. */
  constructor(
    recording: Recording,
    private readonly onChange: () => void,
  ) {
    this.keyframes = [{ offset: 0, frame: 0, time: 0, size: sizeOf(recording.header), picture: undefined }];
    this.latestReader = new SpoolReader(this.spool, 0, 0);
    for (const work of [this.read(recording.batches), this.index(new Screen(sizeOf(recording.header)))]) {
      work.catch((error: unknown) => {
        this.failure = { error };
        this.complete = true;
        this.changed();
      });
    }
  }

  /** The time of the last event so far. */
  get length(): Micros {
    return this.spool.length;
  }

  start(): Reader {
    this.latestReader = new SpoolReader(this.spool, 0, 0);
    return this.latestReader;
  }

  /** Waits until the condition holds or all is read. Unless `waits`, a live input counts as all read. */
  async until(condition: () => boolean, waits: boolean): Promise<void> {
    const giveUp = performance.now() + 3000;
    const isLive = (): boolean => performance.now() > Math.min(giveUp, this.waitingSince + SILENCE_MS);
    await this.wait(
      () => condition() || this.complete || this.isFarAhead || (!waits && isLive()),
      waits ? Infinity : SILENCE_MS,
    );
  }

  /** Rebuilds the screen at a target, or at the end of what has been read. */
  async cue({ time = Infinity, frame = Infinity }: Target): Promise<Cue> {
    const { indexed, spool } = this;
    const end = spool.size;
    await this.wait(
      () => indexed.time > time || indexed.frame >= frame || indexed.offset >= end || this.failure !== undefined,
    );
    const key =
      this.keyframes.findLast((candidate) => candidate.time <= time && candidate.frame <= frame) ?? this.keyframes[0];
    if (!key || this.closed) throw new TermpipeError('the player has been stopped');
    const screen = new Screen(key.size);
    if (key.picture !== undefined) screen.write(this.pictures.read(key.picture).data.toString());
    const reader = new SpoolReader(spool, key.offset, key.frame);
    this.latestReader = reader;
    let reached = key.time;
    for (; reader.frame < frame; reader.advance()) {
      const event = reader.peek();
      if (!event || event.time > time) break;
      screen.apply(event);
      reached = event.time;
    }
    return { reader, screen, time: reached };
  }

  close(): void {
    this.closed = true;
    this.changed();
    this.spool.close();
    this.pictures.close();
  }

  private get isFarAhead(): boolean {
    return this.spool.size - this.latestReader.offset > MAX_AHEAD_BYTES;
  }

  private changed(): void {
    for (const wakeup of this.wakeups) wakeup.wake();
    this.onChange();
  }

  private async wait(condition: () => boolean, pollMs = Infinity): Promise<void> {
    const wakeup = new Wakeup();
    this.wakeups.add(wakeup);
    while (!this.closed && !condition()) await wakeup.wait(pollMs);
    this.wakeups.delete(wakeup);
  }

  private async read(batches: AsyncIterable<Batch>): Promise<void> {
    this.waitingSince = performance.now();
    for await (const batch of batches) {
      if (this.closed) return;
      this.waitingSince = Infinity;
      this.spool.append(batch);
      for (const event of batch) {
        this.frames++;
        if (event.code === 'm' && this.markers.length < MAX_MARKERS) {
          this.markers.push({ time: event.time, label: event.text.slice(0, 1000), frame: this.frames });
        }
      }
      this.changed();
      await sleep(0);
      await this.wait(() => !this.isFarAhead, 1000);
      this.waitingSince = performance.now();
    }
    this.complete = true;
    this.changed();
  }

  /** Works a batch at a time, so that playback and keys get their turns. */
  private async index(screen: Screen): Promise<void> {
    const { indexed, spool } = this;
    for (let keyedAt = 0; ; await sleep(0)) {
      await this.wait(() => indexed.offset < spool.size || this.complete);
      if (this.closed || indexed.offset >= spool.size) return;
      const { batch, next } = spool.read(indexed.offset);
      screen.applyAll(batch);
      Object.assign(indexed, {
        offset: next,
        frame: indexed.frame + batch.length,
        time: batch.at(-1)?.time ?? indexed.time,
      });
      if (next - keyedAt >= KEYFRAME_BYTES) {
        keyedAt = next;
        this.keyframes.push({ ...indexed, size: screen.size, picture: this.pictures.append(screen.repaint()) });
      }
      for (const wakeup of this.wakeups) wakeup.wake();
    }
  }
}
