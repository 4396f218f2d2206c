// The exit status ends a recording. Whatever adds events at the end goes through one of these.
import type { Warn } from './errors.js';
import type { Event } from './event.js';
import type { Step } from './recording.js';

/** Keeps back an exit status while it is the last of the results, and lets `finish` have it at the end. */
function holdingExit(step: Step, finish: (exit: Event, out: Event[]) => void): Step {
  let exit: Event | undefined;
  return {
    event: (event, out) => step.event(event, out),
    flush(out) {
      step.flush?.(out);
      if (out.length === 0) return;
      if (exit) out.unshift(exit);
      exit = out.at(-1)?.code === 'x' ? out.pop() : undefined;
    },
    end(out) {
      step.end?.(out);
      if (exit) finish(exit, out);
    },
  };
}

/** Puts what a step adds at the end before a final exit status, which is delayed as far as that takes. */
export const exitLast = (step: Step): Step =>
  holdingExit(step, (exit, out) => out.push(exit.at(Math.max(exit.time, out.at(-1)?.time ?? 0))));

/** For a recording that another will follow: passes on all but a final exit status, which goes to `take`. */
export const withoutExit = (take: (exit: Event) => void): Step =>
  holdingExit({ event: (event, out) => void out.push(event) }, take);

/** A failure is not left out without a word. */
export function reportLeftOut({ text }: Event, warn: Warn | undefined): void {
  if (text !== '0') warn?.(`the exit status ${text} is left out, as the recording goes on after it`);
}
