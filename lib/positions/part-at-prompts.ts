// A command's last output and the next prompt often come in one event, or at one time, which no position can part.
import type { Point } from '../shell/turn.js';
import type { Event } from '../stream/event.js';
import type { Step } from '../stream/recording.js';
import { splitOutput } from '../stream/split-output.js';

/** Moves what has a prompt's time, but comes before the prompt, a microsecond earlier. */
export function partAtPrompts(prompts: readonly Point[]): Step {
  let offset = 0;
  return {
    event(event: Event, out: Event[]) {
      const start = offset;
      if (event.code === 'o') offset += event.text.length;
      const prompt = prompts.find(({ time }) => time === event.time && time > 0);
      if (!prompt || prompt.offset <= start) out.push(event);
      else if (offset <= prompt.offset) out.push(event.at(event.time - 1));
      else {
        const [head, tail] = splitOutput(event, prompt.offset - start);
        out.push(head.at(event.time - 1), tail);
      }
    },
  };
}
