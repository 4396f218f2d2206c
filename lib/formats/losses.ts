import type { Warn } from '../stream/errors.js';
import { Event } from '../stream/event.js';
import { sizeOf } from '../stream/header.js';
import { type Recording, runStep } from '../stream/recording.js';
import { DEFAULT_SIZE, formatSize, sameSize } from '../stream/size.js';
import type { Micros } from '../stream/time.js';

/** What a format has room for. */
export interface Capacity {
  /** What the warning calls the format, if its name does not say enough. */
  readonly label?: string;
  /** The event codes that it stores. */
  readonly codes: string;
  /** Whether it stores bytes that are not UTF-8. */
  readonly bytes: boolean;
  /** Whether it stores a whole header. */
  readonly header?: boolean;
  /** Whether it lacks the size, or the timing of output. */
  readonly sizeless?: boolean;
  readonly untimed?: boolean;
}

const HEADER_NAMES = Object.entries({ title: 'the title', idle_time_limit: 'the idle limit', theme: 'the theme' });

/** Where losses are told. */
export interface LossReport {
  readonly warn: Warn;
  /** The recording is being made. Every session has an exit status and timing, so their loss alone is no news. */
  readonly live?: boolean;
}

const EXIT_STATUS = 'the exit status';
const TIMING = 'the timing of output';

const NAMES = new Map([
  ['i', 'input'],
  ['r', 'resizes'],
  ['m', 'markers'],
  ['x', EXIT_STATUS],
  ['d', "termdebug's directives"],
  ['c', "the shell's reports of commands"],
]);

/** Leaves out what a format cannot hold, and says at the end what that was. The recording keeps its length. */
export function fit(
  { header, batches }: Recording,
  format: string,
  capacity: Capacity,
  { warn, live }: LossReport,
): Recording {
  const lost = new Set<string>();
  if (capacity.sizeless && !sameSize(sizeOf(header), DEFAULT_SIZE)) lost.add(`the size ${formatSize(sizeOf(header))}`);
  for (const [key, name] of capacity.header ? [] : HEADER_NAMES) if (header[key]) lost.add(name);
  let kept: Micros = 0;
  let latest: Micros = 0;
  return {
    header,
    batches: runStep<Event>(batches, {
      event(event, out) {
        latest = event.time;
        if (event.code.length !== 1 || !capacity.codes.includes(event.code)) {
          lost.add(NAMES.get(event.code) ?? 'events with other codes');
          return;
        }
        if (capacity.untimed && event.code === 'o' && event.time > kept) lost.add(TIMING);
        kept = event.time;
        const stripped = event.bytes && !capacity.bytes;
        if (stripped) lost.add('bytes that are not UTF-8');
        out.push(stripped ? Event.of(event.time, event.code, event.text) : event);
      },
      end(out) {
        if (latest > kept) out.push(Event.blank(latest));
        const isNews = [...lost].some((loss) => !live || (loss !== EXIT_STATUS && loss !== TIMING));
        if (isNews) warn(`left out, as ${capacity.label ?? format} has no place for it: ${[...lost].join(', ')}`);
      },
    }),
  };
}
