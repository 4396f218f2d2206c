// Edits of single frames.
import { SHELL_CODE } from '../shell/turn.js';
import { explain, TermpipeError, type Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { withoutDuration } from '../stream/header.js';
import { Bound, type Position } from '../stream/position.js';
import { type Filter, stepFilter } from '../stream/recording.js';
import { parseSize } from '../stream/size.js';
import { formatSeconds, type Micros } from '../stream/time.js';

interface Selection {
  drops(event: Event): boolean;
  finish(): void;
}

/** Removes the selected frames with their pauses. */
export const dropFrames = (select: () => Selection): Filter =>
  stepFilter(() => {
    const selection = select();
    let shift: Micros = 0;
    let droppedAt: Micros | undefined;
    let keptAny = false;
    return {
      event(event, out) {
        // A shell's events are no frames, so they stay, and end no pause.
        if (event.code === SHELL_CODE) {
          out.push(event.at((droppedAt ?? event.time) - shift));
          return;
        }
        if (droppedAt !== undefined) shift += event.time - droppedAt;
        droppedAt = selection.drops(event) ? event.time : undefined;
        if (droppedAt !== undefined) return;
        keptAny = true;
        out.push(event.at(event.time - shift));
      },
      end(out) {
        selection.finish();
        // Some readers refuse a recording with no event.
        if (!keptAny && droppedAt !== undefined) out.push(Event.blank(droppedAt - shift));
      },
    };
  }, withoutDuration);

/** Picks out the first frame at or after a position. */
class FirstFrame {
  private readonly bound: Bound;
  private found = false;

  constructor(
    position: Position,
    private readonly warn: Warn | undefined,
  ) {
    this.bound = new Bound(position);
  }

  is(event: Event): boolean {
    if (this.found || event.code === SHELL_CODE) return false;
    this.found = this.bound.reachedBy(event);
    return this.found;
  }

  finish(): void {
    this.bound.finish();
    if (!this.found)
      this.warn?.(`there is no frame at or after ${formatSeconds(this.bound.time)}; nothing was changed`);
  }
}

/** An event with text from the user, which must suit its code. */
export function checkedEvent(time: Micros, code: string, text: string): Event {
  if (code === 'b') throw new TermpipeError("the code 'b' is kept for exact bytes; choose another");
  if (code === 'x' && !/^\d+$/.test(text)) throw new TermpipeError('that frame is an exit status; give a number');
  try {
    return code === 'r' ? Event.resize(time, parseSize(text)) : Event.of(time, code, text);
  } catch (error) {
    throw new TermpipeError(`that frame is a resize, and ${explain(error)}`);
  }
}

/** Removes the first frame at or after the position, with its pause. */
export const deleteFrame = (position: Position, warn?: Warn): Filter =>
  dropFrames(() => {
    const first = new FirstFrame(position, warn);
    return { drops: (event) => first.is(event), finish: () => first.finish() };
  });

/** Gives other text to the first frame at or after the position. */
export const replaceFrame = (position: Position, text: string, warn?: Warn): Filter =>
  stepFilter(() => {
    const first = new FirstFrame(position, warn);
    return {
      event: (event, out) => void out.push(first.is(event) ? checkedEvent(event.time, event.code, text) : event),
      end: () => first.finish(),
    };
  });
