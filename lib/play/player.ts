import { EventEmitter } from 'node:events';
import { TermpipeError } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import type { Header } from '../stream/header.js';
import { limitIdle, type PauseChange } from '../stream/pace.js';
import { Bound, parseLandmark, parsePosition, type Position } from '../stream/position.js';
import type { Recording } from '../stream/recording.js';
import { parseSize, type Size } from '../stream/size.js';
import type { Micros } from '../stream/time.js';
import { losslessText } from '../stream/utf8.js';
import { sleep, Wakeup } from '../stream/wakeup.js';
import { Clock } from './clock.js';
import { findFrame, findLandmark } from './find-frame.js';
import { ForwardReader } from './forward-reader.js';
import { type Cue, type Marker, type Reader, SeekIndex } from './seek-index.js';

export interface PlayerOptions {
  /** Takes the output. A promise makes playback wait. Bytes that are not UTF-8 come as in a session's hooks. */
  readonly write?: (text: string) => unknown;
  readonly speed?: number;
  /** Longer pauses are shortened to this; by default to the recording's own limit. */
  readonly idleLimit?: Micros;
  /** False plays everything at once. */
  readonly delay?: boolean;
  /** How many times to play; true is for ever. */
  readonly loop?: number | boolean;
  readonly pauseOnMarkers?: boolean;
  /** False keeps nothing on disk, and rules out seeking and looping. */
  readonly seekable?: boolean;
  /** @internal False starts each loop without clearing the screen. */
  readonly clears?: boolean;
}

export interface PlayerEvents {
  play: [];
  pause: [];
  end: [];
  input: [text: string];
  marker: [label: string, time: Micros];
  resize: [size: Size];
  /** Playback has jumped. The repaint follows as output. */
  seek: [position: Micros];
}

/** At most this much output is gathered for one write. */
const WRITE_LENGTH = 64 * 1024;

const shows = ({ code, text }: Event): boolean => code === 'r' || (code === 'o' && text !== '');

/** Plays a recording against one clock, so that it never drifts. */
export class Player extends EventEmitter<PlayerEvents> {
  /** How many times to play; true is for ever. */
  loop: number | boolean;
  /** How many frames have been played, those that a seek passed over aside. */
  played = 0;
  private readonly wakeup = new Wakeup();
  private readonly source: SeekIndex | ForwardReader;
  private readonly header: Header;
  private readonly clock: Clock;
  private readonly shorten: PauseChange;
  private reader: Reader;
  /** Where the pause began that playback is in. */
  private anchor: Micros = 0;
  private output = '';
  private round = 1;
  private stopped = false;
  private moves: Promise<unknown> = Promise.resolve();
  private moving = 0;
  private running: Promise<void> | undefined;

  constructor(
    recording: Recording,
    private readonly options: PlayerOptions = {},
  ) {
    super();
    const { wake } = this.wakeup;
    this.source =
      options.seekable === false ? new ForwardReader(recording.batches, wake) : new SeekIndex(recording, wake);
    this.reader = this.source instanceof SeekIndex ? this.source.start() : this.source;
    this.header = recording.header;
    this.clock = new Clock(1);
    this.speed = options.speed ?? 1;
    this.loop = options.loop ?? 1;
    this.shorten = limitIdle(recording.header, options.delay === false ? 0 : options.idleLimit);
  }

  get speed(): number {
    return this.clock.speed;
  }

  set speed(speed: number) {
    if (!(speed > 0)) throw new TermpipeError('the speed must be above 0');
    this.clock.speed = speed;
    this.wakeup.wake();
  }

  get paused(): boolean {
    return this.clock.paused;
  }

  /** The time in the recording that playback has reached. */
  get position(): Micros {
    const next = this.stopped ? undefined : this.reader.peek();
    return Math.round(Math.max(this.anchor, Math.min(this.clock.now, next?.time ?? this.anchor)));
  }

  /** How many frames come before the position. */
  get frame(): number {
    return this.reader.frame;
  }

  /** The length of what has been read. It is final once `loaded` has resolved. */
  get duration(): Micros {
    return this.source instanceof SeekIndex ? this.source.length : this.anchor;
  }

  get frames(): number {
    return this.source instanceof SeekIndex ? this.source.frames : this.frame;
  }

  get markers(): readonly Marker[] {
    return this.source instanceof SeekIndex ? this.source.markers : [];
  }

  /** Resolves when the whole recording has been read. */
  loaded(): Promise<void> {
    return this.seekIndex.until(() => false, true);
  }

  /** Starts, or goes on after a pause. Resolves when playback ends or is stopped. */
  play(): Promise<void> {
    if (this.paused && !this.stopped) {
      this.clock.paused = false;
      this.emit('play');
    }
    this.wakeup.wake();
    return this.ended();
  }

  /** Resolves when playback ends or is stopped, and rejects if the recording cannot be read. */
  ended(): Promise<void> {
    this.running ??= this.run();
    return this.running;
  }

  pause(): void {
    if (this.paused) return;
    this.clock.paused = true;
    this.emit('pause');
  }

  /** Ends playback for good, and frees what is kept on disk. */
  stop(): void {
    this.stopped = true;
    this.clock.paused = true;
    if (this.source instanceof SeekIndex) this.source.close();
    this.wakeup.wake();
  }

  /** Goes to a time, or to a position as the commands take it: `1:23`, `50%`, `marker:LABEL`, `command:N` and so on. */
  seek(position: Position | string): Promise<void> {
    return this.seekTo(() => position, true);
  }

  /** @internal As `seek`, to a position worked out when its turn comes. Unless `waits`, it waits for no live input. */
  seekTo(where: () => Position | Marker | string, waits: boolean): Promise<void> {
    return this.move(async (seekIndex) => {
      const asked = where();
      const landmark = typeof asked === 'string' ? parseLandmark(asked) : undefined;
      const given = landmark ? await findLandmark(seekIndex, this.header, landmark) : asked;
      const position = typeof given === 'string' ? parsePosition(given) : given;
      if (Number.isNaN(position)) throw new TermpipeError('the position is not a number');
      if (typeof position === 'object') {
        const find = (): Marker | undefined =>
          'frame' in position ? position : seekIndex.markers.find(({ label }) => label === position.marker);
        await seekIndex.until(() => find() !== undefined, waits);
        const marker = find();
        if (!marker && 'marker' in position) new Bound(position).finish();
        return this.jump(await seekIndex.cue({ frame: marker?.frame }));
      }
      await seekIndex.until(() => typeof position === 'number' && seekIndex.length > position, waits);
      const time = Math.max(
        0,
        Math.min(seekIndex.length, typeof position === 'number' ? position : position(seekIndex.length)),
      );
      return this.jump(await seekIndex.cue({ time }), time);
    });
  }

  /** Pauses, and shows the next frame that has output or, for -1, takes back the last. */
  step(direction: 1 | -1 = 1): Promise<void> {
    this.pause();
    return this.move(async (seekIndex) => {
      if (direction < 0) {
        let cue;
        for (let frame = this.frame - 1; frame >= 0; frame--) {
          cue = await seekIndex.cue({ frame });
          const undone = cue.reader.peek();
          if (undone && shows(undone)) break;
        }
        return cue && this.jump(cue);
      }
      await seekIndex.until(() => seekIndex.frames > this.frame, false);
      for (let event = this.reader.peek(); event; event = this.reader.peek()) {
        await this.take(event);
        this.clock.now = event.time;
        if (shows(event)) break;
      }
      return this.flush();
    });
  }

  /** Pauses at the next frame that brings a match to the screen, going on from the start if need be. */
  async search(pattern: RegExp): Promise<boolean> {
    const found = await this.move(async (seekIndex) => {
      const frame = (await findFrame(seekIndex, pattern, this.frame)) ?? (await findFrame(seekIndex, pattern, 0));
      if (frame === undefined) return false;
      this.pause();
      await this.jump(await seekIndex.cue({ frame }));
      return true;
    });
    return found ?? false;
  }

  private get seekIndex(): SeekIndex {
    if (this.source instanceof SeekIndex) return this.source;
    throw new TermpipeError('this player is not seekable');
  }

  /** Runs one move at a time, while playback waits. */
  private async move<T>(work: (seekIndex: SeekIndex) => Promise<T>): Promise<T | undefined> {
    const { seekIndex } = this;
    this.moving++;
    const done = this.moves.then(() => work(seekIndex));
    this.moves = done.catch(() => undefined);
    try {
      return await done;
    } catch (error) {
      if (!this.stopped) throw error;
      return undefined;
    } finally {
      this.moving--;
      this.wakeup.wake();
    }
  }

  private async jump({ reader, screen, time }: Cue, position = time): Promise<void> {
    this.reader = reader;
    this.anchor = position;
    this.clock.now = position;
    this.emit('seek', position);
    this.emit('resize', screen.size);
    this.output = screen.repaint();
    await this.flush();
  }

  private async flush(): Promise<void> {
    const { output } = this;
    this.output = '';
    if (output !== '') await this.options.write?.(output);
  }

  /** Plays one event. Anything but output comes after the output before it has been written. */
  private take(event: Event): Promise<void> | undefined {
    this.reader.advance();
    this.played++;
    this.anchor = event.time;
    if (event.code === 'o') {
      this.output += losslessText(event);
      return this.output.length < WRITE_LENGTH ? undefined : this.flush().then(() => sleep(0));
    }
    return this.flush().then(() => {
      if (event.code === 'r') this.emit('resize', parseSize(event.text));
      if (event.code === 'i') this.emit('input', event.text);
      if (event.code !== 'm') return;
      if (this.options.pauseOnMarkers) {
        this.pause();
        this.clock.now = event.time;
      }
      this.emit('marker', event.text, event.time);
    });
  }

  private async run(): Promise<void> {
    await Promise.resolve(); // The caller may listen after calling.
    const { source, clock } = this;
    try {
      while (!this.stopped) {
        const active = !this.paused && this.moving === 0;
        const event = active ? this.reader.peek() : undefined;
        const due = event ? this.anchor + this.shorten(event.time - this.anchor) : Infinity;
        if (event && clock.until(due) <= 0) {
          clock.skip(event.time - due);
          const taken = this.take(event);
          if (taken) await taken;
        } else if (this.output !== '') await this.flush();
        else if (!active || event || !source.complete) await this.wakeup.wait(clock.until(due));
        else if (source.failure) throw source.failure.error;
        else if ((this.loop === true || this.round++ < Number(this.loop)) && this.frame > 0) await this.restart();
        else break;
      }
    } finally {
      this.running = undefined;
      clock.paused = true;
    }
    if (!this.stopped) this.emit('end');
  }

  private async restart(): Promise<void> {
    await sleep(0);
    await this.move(async (seekIndex) => {
      if (this.options.clears !== false) return this.jump(await seekIndex.cue({ frame: 0 }));
      this.reader = seekIndex.start();
      this.anchor = 0;
      this.clock.now = 0;
    });
  }
}
