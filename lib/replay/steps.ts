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
  /** How long the output took to come. 0 if that is not known, as in a termdebug file. */
  readonly took: Micros;
  /** Whether the user may have typed before the program had finished writing. */
  readonly typedAhead: boolean;
  /** Markers, the least delay and unknown events, for writing the step again: those before its output, and the rest. */
  readonly earlyNotes: readonly Event[];
  readonly notes: readonly Event[];
  /** Whether the shell told of its commands. */
  readonly hasReports: boolean;
  /** Of the commands that it said had ended. */
  readonly statuses: readonly number[];
}

/** Nobody answers what they see sooner than this. */
const REACTION = 100 * MILLISECOND;

/** The longest that a step's output can have taken in the recording. */
export const recordedTime = ({ event, took, delay }: ReplayStep): Micros =>
  took > 0 && /^[ir]$/.test(event?.code ?? '') ? took : delay;

const isAction = ({ code, text }: Event): boolean =>
  /^[irx]$/.test(code) || (code === 'd' && /^(interact|expect_suspend)$/.test(text));

/** The step that some events make, after an action at the time `since`. */
function stepOf(before: readonly Event[], event: Event | undefined, since: Micros): ReplayStep {
  const outputs = before.filter(({ code }) => code === 'o');
  const output = outputs.map(losslessText).join('');
  const outputAt = outputs.at(-1)?.time ?? since;
  const isNote = ({ code }: Event): boolean => code !== 'o' && code !== SHELL_CODE;
  const start = Math.max(
    0,
    before.findIndex(({ code }) => code === 'o'),
  );
  return {
    output,
    event,
    delay: (event?.time ?? outputAt) - since,
    least: (Number(before.findLast(({ code }) => code === 'd')?.text.slice(1)) || 0) * MILLISECOND,
    took: outputAt - since,
    typedAhead: !event || output === '' || event.time - outputAt < REACTION,
    earlyNotes: before.slice(0, start).filter(isNote),
    notes: before.slice(start).filter(isNote),
    hasReports: before.some(({ code }) => code === SHELL_CODE),
    statuses: before.flatMap(({ code, text }) =>
      code === SHELL_CODE && /^done \d+$/.test(text) ? Number(text.slice('done '.length)) : [],
    ),
  };
}

export async function stepsOf({ batches, name }: NamedRecording): Promise<ReplayStep[]> {
  const steps: ReplayStep[] = [];
  let before: Event[] = [];
  let previous = 0;
  let total = 0;
  for await (const batch of batches) {
    for (const event of batch) {
      total += event.text.length + 100;
      if (total > MAX_DOCUMENT_BYTES)
        throw new TermpipeError(`${name}: a replay is limited to ${MAX_DOCUMENT_BYTES / MIB} MiB; cut it shorter`);
      if (isAction(event)) {
        steps.push(stepOf(before, event, previous));
        before = [];
        previous = event.time;
      } else before.push(event);
    }
  }
  const rest = stepOf(before, undefined, previous);
  const last = steps.at(-1);
  if (last?.event?.code !== 'x' || rest.output !== '') return [...steps, rest];
  return steps.with(-1, { ...last, notes: [...last.notes, ...rest.notes] });
}
