// Finds the times of `command:N` and `text:REGEX`.
import { compilePattern } from '../match/pattern.js';
import { type Hit, Search } from '../screen/search.js';
import { findTurns } from '../shell/find-turns.js';
import { quote, TermpipeError } from '../stream/errors.js';
import { type Header, sizeOf } from '../stream/header.js';
import type { Landmark } from '../stream/position.js';
import { type Batch, type Recording, stepThrough } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import type { Turn } from '../shell/turn.js';

interface Seeker {
  /** Gives the time, once that is certain. */
  read(batch: Batch): Micros | undefined;
  /** Gives the time at the end of the recording, or fails. */
  end(): Micros;
}

function textSeeker(header: Header, text: string): Seeker {
  const search = new Search(sizeOf(header), compilePattern(text), true);
  return {
    read(batch) {
      const hits: Hit[] = [];
      for (const event of batch) if (hits.length === 0) search.event(event, hits);
      return hits[0]?.time;
    },
    end() {
      throw new TermpipeError(`the screen never shows ${quote(text)}; try the pattern with tgrep`);
    },
  };
}

function commandSeeker(header: Header, number: number, prompt: RegExp | undefined): Seeker {
  const finder = findTurns(header, { prompt });
  /** The prompts that may still be the one. */
  const times: Micros[] = [];
  let count = 0;
  const note = (turns: readonly Turn[]): void => {
    for (const turn of turns) {
      if (turn.kind !== 'command') continue;
      count++;
      if (number < 0 || count === number) times.push(turn.prompt.time);
      if (times.length > Math.abs(number)) times.shift();
    }
  };
  return {
    read(batch) {
      note(stepThrough(batch, finder));
      return number > 0 ? times[0] : undefined;
    },
    end() {
      const last: Turn[] = [];
      finder.end?.(last);
      note(last);
      if (times[0] !== undefined && count >= Math.abs(number)) return times[0];
      throw new TermpipeError(`there is no command ${number}, as the recording has ${count}; list them with tcommands`);
    },
  };
}

/** Reads until every landmark is found, and returns a way to look up their times. */
export async function locate(
  { header, batches }: Recording,
  landmarks: readonly Landmark[],
  prompt?: RegExp,
): Promise<(landmark: Landmark) => Micros> {
  const times = new Map<Landmark, Micros>();
  const sought = new Map(
    landmarks.map((landmark) => [
      landmark,
      'text' in landmark ? textSeeker(header, landmark.text) : commandSeeker(header, landmark.command, prompt),
    ]),
  );
  for await (const batch of batches) {
    for (const [landmark, seeker] of sought) {
      const time = seeker.read(batch);
      if (time === undefined) continue;
      times.set(landmark, time);
      sought.delete(landmark);
    }
    if (sought.size === 0) break;
  }
  for (const [landmark, seeker] of sought) times.set(landmark, seeker.end());
  return (landmark) => {
    const time = times.get(landmark);
    if (time === undefined) throw new Error('that landmark was not sought');
    return time;
  };
}
