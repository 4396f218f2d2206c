import { type Hit, Search } from '../screen/search.js';
import { Event } from '../stream/event.js';
import type { Header } from '../stream/header.js';
import type { Landmark } from '../stream/position.js';
import type { Batch } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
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

async function* fromStart(seekIndex: SeekIndex): AsyncGenerator<Batch> {
  const reader = seekIndex.start();
  for (; ; await sleep(0)) {
    await seekIndex.until(() => seekIndex.frames > reader.frame, true);
    const batch: Event[] = [];
    for (let event = reader.peek(); event && batch.length < EVENTS_PER_TURN; event = reader.peek()) {
      batch.push(event);
      reader.advance();
    }
    if (batch.length === 0) break;
    yield batch;
  }
  if (seekIndex.failure) throw seekIndex.failure.error;
}

export async function findLandmark(seekIndex: SeekIndex, header: Header, landmark: Landmark): Promise<Micros> {
  const { locate } = await import('../positions/landmarks.js');
  return (await locate({ header, batches: fromStart(seekIndex) }, [landmark])).timeOf(landmark);
}
