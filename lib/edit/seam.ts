// The place where frames were removed, and what they leave undone on the screen.
import type { Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { type Header, sizeOf } from '../stream/header.js';

export interface SeamOptions {
  /** Put one frame at the seam that rebuilds the terminal's state. */
  readonly repaint?: boolean;
  /** Told when a repaint seems to be missing. */
  readonly warn?: Warn;
}

export interface Seam {
  /** Takes each event up to the end of the last removed part. */
  see(event: Event, removed: boolean): void;
  /** The frame to put at the seam that has just been reached, if any. */
  frame(): Event | undefined;
  /** Says that output follows the seam. */
  goesOn(): void;
}

/** In an event's JSON: a switch of screens, a cursor address, or (in the group) the start of either at the very end. */
const DRAWS = /\\u001[bB](?:\[(?:\?[\d;]*(?:47|1049)[\d;]*[hl]|[\d;]*[Hfd])|((?:\[[?\d;]{0,20})?"$))/;

/** Events wait for the screen, which takes many at once far quicker than one by one. */
const MAX_UNSEEN = 120 * 1024;
const EVENT_WEIGHT = 16;

function hintingSeam(warn: Warn | undefined): Seam {
  let state: 'looking' | 'found' | 'said' = warn ? 'looking' : 'said';
  let unfinished = '';
  return {
    see(event, removed) {
      if (!removed || state !== 'looking' || event.code !== 'o') return;
      const match = DRAWS.exec(unfinished === '' ? event.json : unfinished + event.json.slice(1));
      unfinished = match?.[1] ? match[0].slice(0, -1) : '';
      if (match && !match[1]) state = 'found';
    },
    frame: () => undefined,
    goesOn() {
      if (state !== 'found') return;
      state = 'said';
      warn?.('the removed frames switched screens or placed the cursor; --repaint keeps what follows right');
    },
  };
}

export async function openSeam(header: Header, options: SeamOptions): Promise<Seam> {
  if (!options.repaint) return hintingSeam(options.warn);
  const { Screen } = await import('../screen/screen.js');
  const screen = new Screen(sizeOf(header));
  let changed = false;
  let unseen: Event[] = [];
  let weight = 0;
  const catchUp = (): void => {
    screen.applyAll(unseen);
    unseen = [];
    weight = 0;
  };
  return {
    see(event, removed) {
      unseen.push(event);
      weight += event.text.length + EVENT_WEIGHT;
      if (weight > MAX_UNSEEN) catchUp();
      changed ||= removed && (event.code === 'o' || event.code === 'r');
    },
    frame() {
      if (!changed) return undefined;
      changed = false;
      catchUp();
      return Event.of(0, 'o', screen.repaint());
    },
    goesOn: () => undefined,
  };
}
