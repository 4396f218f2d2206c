// One live stream and those who watch it. An emulator follows it, so that anyone can be brought up to date.
import { Screen } from '../screen/screen.js';
import { Event } from '../stream/event.js';
import type { HeaderTheme } from '../stream/header.js';
import { MIB } from '../stream/limits.js';
import { DEFAULT_SIZE } from '../stream/size.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { textPieces } from '../stream/utf8.js';
import type { Init } from './protocol/alis.js';
import type { Dialect, Message } from './protocol/dialects.js';

/** A connection, of whatever kind. */
export interface Wire {
  /** `done` is called once the message has left, or never can. */
  send(message: Message, done: () => void): void;
  /** After `moved`, the viewer should connect again. */
  close(why: 'ended' | 'moved'): void;
}

/** What is listed of a stream. */
export interface Listing {
  readonly name: string;
  readonly user: string;
  readonly cols: number;
  readonly rows: number;
  /** Seconds since the last output. */
  readonly idle: number;
  readonly watchers: number;
  readonly title: string;
}

export const DEFAULT_BUFFER_SIZE = MIB;

/** What a waiting message costs beyond its bytes. */
const MESSAGE_WEIGHT = 300;

/** Longer output goes in several messages. A repaint that is longer follows an empty start. */
const MAX_TEXT = 64 * 1024;

const MAX_TITLE = 200;

export class Viewer {
  /** The stream's time at its start, and at the last event that it was sent. */
  origin: Micros = 0;
  time: Micros = 0;
  waiting = 0;
  /** Whether events are being skipped until it has caught up. */
  behind = false;

  constructor(
    readonly wire: Wire,
    readonly dialect: Dialect,
    readonly limit: number,
    /** False for a link to a relay. */
    readonly counts = true,
  ) {}
}

export class Channel {
  /** Set by the publisher; otherwise the program's own title is listed. */
  title: string | undefined;
  private screen: Screen | undefined;
  private theme: HeaderTheme | undefined;
  private readonly viewers = new Set<Viewer>();
  /** It starts anywhere, so that no other stream's ids look like a continuation of ours. */
  private id = Math.floor(Math.random() * 2 ** 20);
  private time: Micros = 0;
  private arrivedAt = performance.now();
  private picture: string | undefined;
  private exit: Event | undefined;

  constructor(
    readonly name: string,
    readonly user: string,
  ) {}

  get started(): boolean {
    return this.screen !== undefined;
  }

  get watchers(): number {
    return [...this.viewers].filter(({ counts }) => counts).length;
  }

  get display(): number {
    return this.viewers.size;
  }

  listing(): Listing {
    const { name, user, watchers, screen } = this;
    const title = (this.title ?? screen?.title ?? '').slice(0, MAX_TITLE).toWellFormed();
    return {
      name,
      user,
      ...(screen?.size ?? DEFAULT_SIZE),
      idle: Math.floor((performance.now() - this.arrivedAt) / 1000),
      watchers,
      title,
    };
  }

  /** Starts the stream, or starts it afresh after a break. */
  reset({ size, theme, screen: output }: Pick<Init, 'size' | 'theme' | 'screen'>): void {
    const { started } = this;
    this.time = this.now;
    this.arrivedAt = performance.now();
    this.screen = new Screen(size);
    this.theme = theme;
    this.picture = undefined;
    this.exit = undefined;
    this.screen.write(output);
    for (const viewer of this.viewers) {
      if (!started) this.start(viewer);
      else if (!viewer.behind) this.catchUp(viewer);
    }
  }

  /** Passes on an event that comes a pause after the last. Input never goes further. */
  push(pause: Micros, event: Event): void {
    this.time = Math.min(this.time + pause, 2 ** 49);
    if (!this.screen || !/^[omrx]$/.test(event.code)) return;
    const texts =
      event.code === 'o' && event.text.length > MAX_TEXT
        ? textPieces(event.text, MAX_TEXT)
        : [event.text.slice(0, MAX_TEXT)];
    for (const text of texts) {
      const piece = event.withText(text);
      this.screen.apply(piece);
      this.picture = undefined;
      this.arrivedAt = performance.now();
      this.exit = piece.code === 'x' ? piece : undefined;
      this.id++;
      const made = new Map<Dialect, { pause: Micros; message: Message | undefined }>();
      for (const viewer of this.viewers) {
        viewer.behind ||= viewer.waiting > viewer.limit;
        if (viewer.behind) continue;
        const known = viewer.dialect.shared ? made.get(viewer.dialect) : undefined;
        const since = this.time - viewer.time;
        const message = known?.pause === since ? known.message : this.encode(viewer, piece);
        if (known?.pause !== since) made.set(viewer.dialect, { pause: since, message });
        viewer.time = this.time;
        this.send(viewer, message);
      }
    }
  }

  add(viewer: Viewer): void {
    this.viewers.add(viewer);
    if (this.screen) this.start(viewer);
  }

  remove(viewer: Viewer): void {
    this.viewers.delete(viewer);
  }

  /** Sends a viewer the start of the stream, as it is now. */
  start(viewer: Viewer): void {
    if (!this.screen) return;
    this.picture ??= this.screen.repaint();
    const { picture } = this;
    const fits = picture.length <= MAX_TEXT;
    viewer.time = this.now;
    viewer.origin = viewer.time;
    const init = {
      id: this.id,
      time: viewer.time,
      size: this.screen.size,
      theme: this.theme,
      screen: fits ? picture : '',
    };
    for (const message of viewer.dialect.start(init)) this.send(viewer, message);
    if (!fits) this.catchUp(viewer);
  }

  close(why: 'ended' | 'moved'): void {
    for (const viewer of this.viewers) {
      if (why === 'ended' && this.screen) {
        if (viewer.behind) this.catchUp(viewer);
        for (const message of viewer.dialect.end(this.id + 1)) this.send(viewer, message);
      }
      viewer.wire.close(why);
    }
    this.viewers.clear();
  }

  /** The stream's clock goes on while nothing happens. */
  private get now(): Micros {
    return this.time + Math.round((performance.now() - this.arrivedAt) * MILLISECOND);
  }

  private encode(viewer: Viewer, event: Event): Message | undefined {
    // A viewer who joined while this event was on its way is a little ahead of it.
    viewer.origin -= Math.max(0, viewer.time - this.time);
    const pause = Math.max(0, this.time - viewer.time);
    viewer.time = this.time;
    return viewer.dialect.event(event, this.id, pause, this.time - viewer.origin);
  }

  private catchUp(viewer: Viewer): void {
    if (!this.screen) return;
    viewer.behind = false;
    this.picture ??= this.screen.repaint();
    const outputs = [...textPieces(this.picture, MAX_TEXT)].map((text) => Event.of(0, 'o', text));
    for (const event of [Event.resize(0, this.screen.size), ...outputs, ...(this.exit ? [this.exit] : [])])
      this.send(viewer, this.encode(viewer, event));
  }

  private send(viewer: Viewer, message: Message | undefined): void {
    if (message === undefined) return;
    const weight = message.length + MESSAGE_WEIGHT;
    viewer.waiting += weight;
    viewer.wire.send(message, () => {
      viewer.waiting -= weight;
      if (viewer.behind && viewer.waiting === 0 && this.viewers.has(viewer)) this.catchUp(viewer);
    });
  }
}
