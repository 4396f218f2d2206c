// A recording as a list of steps to replay: output to expect, and then one thing to do.
import { SHELL_CODE } from '../shell/turn.js';
import { TermpipeError } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { MAX_DOCUMENT_BYTES, MIB } from '../stream/limits.js';
import type { Recording } from '../stream/recording.js';
import { type Micros, MILLISECOND } from '../stream/time.js';
import { losslessText } from '../stream/utf8.js';

export type NamedRecording = Recording & { readonly name: string };

export interface ReplayStep {
  readonly output: string;
  /** Input, a resize, a directive or the exit status. The last step may have none. */
  readonly event: Event | undefined;
  /** The time since the last step's event, and the least that it may be cut to. */
  readonly delay: Micros;
  readonly least: Micros;
  /** Whether the user may have typed before the program had finished writing. */
  readonly typedAhead: boolean;
  /** Markers and the least delay, for writing the step again. */
  readonly notes: readonly Event[];
}

/** Nobody answers what they see sooner than this. */
const REACTION = 100 * MILLISECOND;

export async function stepsOf({ batches, name }: NamedRecording): Promise<ReplayStep[]> {
  const steps: ReplayStep[] = [];
  let output = '';
  let least = 0;
  let previous = 0;
  let total = 0;
  let outputAt = 0;
  let notes: Event[] = [];
  for await (const batch of batches) {
    for (const event of batch) {
      const { code, text, time } = event;
      total += text.length + 100;
      if (total > MAX_DOCUMENT_BYTES)
        throw new TermpipeError(`${name}: a replay is limited to ${MAX_DOCUMENT_BYTES / MIB} MiB; cut it shorter`);
      // A replay does not hear from the shell, and the old statuses may no longer hold.
      if (code === SHELL_CODE) continue;
      if (code === 'o') {
        output = output + losslessText(event);
        outputAt = time;
      } else if (!/^[irx]$/.test(code) && !(code === 'd' && /^(interact|expect_suspend)$/.test(text))) {
        notes.push(event);
        if (code === 'd') least = (Number(text.slice(1)) || 0) * MILLISECOND;
      } else {
        steps.push({
          output,
          event,
          delay: time - previous,
          least,
          notes,
          typedAhead: output === '' || time - outputAt < REACTION,
        });
        output = '';
        least = 0;
        previous = time;
        notes = [];
      }
    }
  }
  if (steps.at(-1)?.event?.code !== 'x' || output !== '')
    steps.push({ output, event: undefined, delay: Math.max(0, outputAt - previous), least, notes, typedAhead: true });
  return steps;
}
