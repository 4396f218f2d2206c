import type { Event } from '../stream/event.js';
import { MIB } from '../stream/limits.js';

/** How many characters may wait behind an event that is undecided. Each event counts for some too. */
const MAX_WEIGHT = 2 * MIB;
const EVENT_WEIGHT = 100;

const weigh = (event: Event): number => event.text.length + EVENT_WEIGHT;

/** Events that wait their turn, in bounded memory. */
export class Backlog<T extends { readonly event: Event }> {
  private items: T[] = [];
  private weight = 0;

  add(item: T): void {
    this.items.push(item);
    this.weight += weigh(item.event);
  }

  /** Offers the oldest items until `take` refuses one. It must not refuse one that is `overdue`. */
  release(take: (item: T, overdue: boolean) => boolean): void {
    let count = 0;
    for (const item of this.items) {
      if (!take(item, this.weight > MAX_WEIGHT)) break;
      this.weight -= weigh(item.event);
      count++;
    }
    if (count > 0) this.items = this.items.slice(count);
  }
}
