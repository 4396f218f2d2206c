import { findTurns } from '../../lib/shell/find-turns.js';
import { Event } from '../../lib/stream/event.js';
import { stepThrough } from '../../lib/stream/recording.js';
import { fromSeconds } from '../../lib/stream/time.js';
import { outputOf } from './shell.js';

/** The turns of `[seconds, code, text]` events, each with the output between its points as `parts`. */
export function turnsOf(events, { header = { width: 60, height: 24 }, prompt = undefined } = {}) {
  const step = findTurns(header, { prompt });
  const turns = stepThrough(
    events.map(([seconds, code, text]) => Event.of(fromSeconds(seconds), code, text)),
    step,
  );
  step.end(turns);
  const output = outputOf(events);
  const between = (start, end) => output.slice(start.offset, end.offset);
  return turns.map((turn) => ({
    ...turn,
    parts: {
      prompt: between(turn.prompt, turn.typing),
      typing: between(turn.typing, turn.output),
      output: between(turn.output, turn.end),
    },
  }));
}

export const commandsOf = (turns) => turns.filter(({ kind }) => kind === 'command').map(({ command }) => command);
