// Speed and the idle limit, for the timing filters, the renderers and the player.
import type { Header } from './header.js';
import { fromSeconds, type Micros } from './time.js';

export interface PaceOptions {
  readonly speed?: number;
  /** By default the recording's own. */
  readonly idleLimit?: Micros;
}

/** Gives a pause its new length, which may have a fraction. */
export type PauseChange = (pause: Micros) => number;

export const atMost =
  (limit: Micros): PauseChange =>
  (pause) =>
    Math.min(pause, limit);

/** Shortens pauses to the given limit, or else to the recording's own. */
export const limitIdle = (header: Header, limit: Micros | undefined): PauseChange =>
  atMost(limit ?? (fromSeconds(header.idle_time_limit ?? 0) || Infinity));

/** Turns a recording's own times into new ones, with each pause changed and then the speed applied. */
export class Pace {
  private previous: Micros = 0;
  /** It keeps its fractions, so that rounding does not accumulate. */
  private clock = 0;

  constructor(
    private readonly change: PauseChange,
    private readonly speed = 1,
  ) {}

  /** The new time for a moment at or after the last event. */
  at(time: Micros): Micros {
    return Math.round((this.clock + this.change(time - this.previous)) / this.speed);
  }

  /** Call for each event in turn. Unless it `changes`, the pause before this one is left as it is. */
  next(time: Micros, changes = true): Micros {
    const pause = time - this.previous;
    this.clock += changes ? this.change(pause) : pause;
    this.previous = time;
    return Math.round(this.clock / this.speed);
  }
}

/** The times at which a viewer sees a recording. */
export const viewerPace = (header: Header, { speed, idleLimit }: PaceOptions): Pace =>
  new Pace(limitIdle(header, idleLimit), speed);
