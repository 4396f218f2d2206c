// Starts a looping animation part of the way through, so that its first picture is a telling one.
import { quote, TermpipeError } from '../../stream/errors.js';
import { formatSeconds, type Micros, parseDecimal, parseTime } from '../../stream/time.js';
import type { Animation, TimedPicture } from './animation.js';

/** A time in the animation, or a share of its length. */
export type LoopOffset = Micros | { readonly share: number };

export function parseLoopOffset(text: string): LoopOffset {
  if (!text.endsWith('%')) return parseTime(text);
  const percent = parseDecimal(text.slice(0, -1));
  if (percent !== undefined && percent <= 100) return { share: percent / 100 };
  throw new TermpipeError(`${quote(text)} is not a share from 0% to 100%`);
}

/** Moves what comes before the offset to the end. `again` gives the same animation anew, so that none is held. */
export function offsetLoop(animation: Animation, again: () => Promise<Animation>, offset: LoopOffset): Animation {
  const { length } = animation;
  const cut = typeof offset === 'number' ? offset : Math.round(offset.share * length);
  if (cut > length) {
    throw new TermpipeError(
      `--loop-offset is past the animation's end at ${formatSeconds(length)} s; give less, or a share such as 50%`,
    );
  }
  async function* pictures(): AsyncGenerator<TimedPicture> {
    for await (const { picture, start, end } of animation.pictures)
      if (end > cut) yield { picture, start: Math.max(0, start - cut), end: end - cut };
    const shift = length - cut;
    for await (const { picture, start, end } of (await again()).pictures) {
      if (start >= cut) return;
      yield { picture, start: start + shift, end: Math.min(end, cut) + shift };
    }
  }
  return cut === 0 ? animation : { ...animation, pictures: pictures() };
}
