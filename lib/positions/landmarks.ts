// Finds the times of `command:N` and `text:REGEX`.
import { compilePattern } from '../match/pattern.js';
import { scrollThrough } from '../screen/passages.js';
import { Search } from '../screen/search.js';
import { findTurns } from '../shell/find-turns.js';
import type { Point, Turn } from '../shell/turn.js';
import { quote, TermpipeError } from '../stream/errors.js';
import { type Header, sizeOf } from '../stream/header.js';
import type { Landmark } from '../stream/position.js';
import type { Batch, Recording, Step } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { partAtPrompts } from './part-at-prompts.js';

/** A prompt has a place in the output too. */
type Place = Point | { readonly time: Micros };

interface Seeker {
  /** Gives the place, once that is certain. */
  read(batch: Batch): Place | undefined;
  /** Gives the place at the end of the recording, or fails. */
  end(): Place;
}

function textSeeker(header: Header, text: string): Seeker {
  const search = new Search(sizeOf(header), compilePattern(text), true);
  return {
    read(batch) {
      const [first] = scrollThrough(batch, search);
      return first && { time: first.time };
    },
    end() {
      throw new TermpipeError(`the screen never shows ${quote(text)}; try the pattern with tgrep`);
    },
  };
}

function commandSeeker(header: Header, number: number, prompt: RegExp | undefined): Seeker {
  const finder = findTurns(header, { prompt });
  /** The prompts that may still be the one. */
  const prompts: Point[] = [];
  let count = 0;
  const note = (turns: readonly Turn[]): void => {
    for (const turn of turns) {
      if (turn.kind !== 'command') continue;
      count++;
      if (number < 0 || count === number) prompts.push(turn.prompt);
      if (prompts.length > Math.abs(number)) prompts.shift();
    }
  };
  return {
    read(batch) {
      note(scrollThrough(batch, finder));
      return number > 0 ? prompts[0] : undefined;
    },
    end() {
      const last: Turn[] = [];
      finder.end?.(last);
      note(last);
      if (prompts[0] !== undefined && count >= Math.abs(number)) return prompts[0];
      throw new TermpipeError(`there is no command ${number}, as the recording has ${count}; list them with tcommands`);
    },
  };
}

export interface Located {
  readonly timeOf: (landmark: Landmark) => Micros;
  /** The recording must go through this for the times to be exact. */
  readonly parting: Step;
}

/** Reads until every landmark is found. */
export async function locate(
  { header, batches }: Recording,
  landmarks: readonly Landmark[],
  prompt?: RegExp,
): Promise<Located> {
  const places = new Map<Landmark, Place>();
  const sought = new Map(
    landmarks.map((landmark) => [
      landmark,
      'text' in landmark ? textSeeker(header, landmark.text) : commandSeeker(header, landmark.command, prompt),
    ]),
  );
  for await (const batch of batches) {
    for (const [landmark, seeker] of sought) {
      const place = seeker.read(batch);
      if (place === undefined) continue;
      places.set(landmark, place);
      sought.delete(landmark);
    }
    if (sought.size === 0) break;
  }
  for (const [landmark, seeker] of sought) places.set(landmark, seeker.end());
  return {
    timeOf(landmark) {
      const place = places.get(landmark);
      if (place === undefined) throw new Error('that landmark was not sought');
      return place.time;
    },
    parting: partAtPrompts([...places.values()].filter((place) => 'offset' in place)),
  };
}
