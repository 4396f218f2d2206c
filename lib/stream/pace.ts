import type { Header } from './header.js';
import { fromSeconds, type Micros } from './time.js';

export interface PaceOptions {
  readonly speed?: number;
  /** By default the recording's own. */
  readonly idleLimit?: Micros;
}

/** Turns a recording's own times into a viewer's, with long pauses shortened and the speed applied. */
export class Pace {
  private readonly limit: Micros;
  private readonly speed: number;
  private previous: Micros = 0;
  private clock = 0;

  constructor(header: Header, { speed = 1, idleLimit }: PaceOptions) {
    this.limit = idleLimit ?? (fromSeconds(header.idle_time_limit ?? 0) || Infinity);
    this.speed = speed;
  }

  /** The viewer's time for a moment at or after the last event. */
  at(time: Micros): Micros {
    return Math.round((this.clock + Math.min(time - this.previous, this.limit)) / this.speed);
  }

  /** Call for each event in turn. */
  next(time: Micros): Micros {
    this.clock += Math.min(time - this.previous, this.limit);
    this.previous = time;
    return this.at(time);
  }
}
