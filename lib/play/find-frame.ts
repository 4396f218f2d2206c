import { type Hit, Search } from '../screen/search.js';
import { Event } from '../stream/event.js';
import { sleep } from '../stream/wakeup.js';
import type { SeekIndex } from './seek-index.js';

const EVENTS_PER_TURN = 2000;

/** How many frames there are up to and including the first after `from` that brings a match to the screen. */
export async function findFrame(seekIndex: SeekIndex, pattern: RegExp, from: number): Promise<number | undefined> {
  const { reader, screen, time } = await seekIndex.cue({ frame: from });
  const search = new Search(screen.size, pattern, true);
  // What is on the screen already is no hit.
  search.event(Event.of(time, 'o', screen.repaint()), []);
  const hits: Hit[] = [];
  while (hits.length === 0) {
    if (!reader.peek()) await seekIndex.until(() => seekIndex.frames > reader.frame, false);
    const event = reader.peek();
    if (!event) return undefined;
    search.event(event, hits);
    reader.advance();
    if (reader.frame % EVENTS_PER_TURN === 0) await sleep(0);
  }
  return reader.frame;
}
