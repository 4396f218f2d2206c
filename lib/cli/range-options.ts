// -s and -e, and how several of them pair up.
import { type MaybeDeferred, readPosition, whenKnown } from '../positions/deferred.js';
import type { Position } from '../stream/position.js';
import type { Range } from '../stream/range.js';
import type { Batch, Recording } from '../stream/recording.js';
import { formatSeconds } from '../stream/time.js';
import { type Argument, repeated } from './command.js';
import { warn } from './messages.js';
import { UsageError } from './usage.js';

/** One use of -s or -e. */
interface Edge {
  readonly side: keyof Range;
  readonly position: Position;
  readonly word: string;
  readonly place: number;
}

const edgeOption = (side: keyof Range, summary: string, letter: string): Argument<MaybeDeferred<Edge[]>> => ({
  ...repeated('TIME', readPosition, summary, letter),
  read(words = [], places = []) {
    const given = words.map((word, at) => ({ side, word, position: readPosition(word), place: places[at] ?? at }));
    return whenKnown(
      given.map(({ position }) => position),
      (known: (position: MaybeDeferred<Position>) => Position) =>
        given.map((edge) => ({ ...edge, position: known(edge.position) })),
    );
  },
});

export const rangeOptions = {
  start: edgeOption(
    'start',
    'where a range starts: 1.5, 1:23, marker:LABEL, command:N, text:REGEX, 50%, end-5; by default the beginning',
    's',
  ),
  end: edgeOption('end', 'where it ends; by default the end. Repeat both for more ranges', 'e'),
};

const ambiguous = (): UsageError =>
  new UsageError('it is not clear which -s goes with which -e (write each range as -s START -e END)');

const zip = (starts: readonly (Edge | undefined)[], ends: readonly Edge[]): Range[] =>
  starts.map((start, at) => ({ start: start?.position, end: ends[at]?.position }));

/** Whether `-e A -s B -e C -s D` means B to A and D to C, and not up to A, B to C, and from D on. The times must tell. */
function endsComeFirst(pairs: readonly Range[]): boolean {
  const verdicts = new Set(
    pairs.flatMap(({ start, end }) => (typeof start === 'number' && typeof end === 'number' ? [start <= end] : [])),
  );
  if (verdicts.size !== 1) throw ambiguous();
  return verdicts.has(true);
}

export type RangeValues = Record<keyof Range, readonly Edge[]>;

/** Pairs the options in the order given. With neither, the one range is the whole recording. */
export function rangesOf({ start, end }: RangeValues): Range[] {
  const given = [...start, ...end].sort((a, b) => a.place - b.place);
  if (given.length === 0) return [{}];
  const sides = given.map(({ side }) => side.charAt(0)).join('');
  if (start.length === end.length && /^(s+e+|e+s+)$/.test(sides)) return zip(start, end);
  if (/ss|ee/.test(sides)) {
    const distinct = given.filter(({ side, word }, at) => side !== given[at - 1]?.side || word !== given[at - 1]?.word);
    if (distinct.length === given.length) throw ambiguous();
    const kept = (edge: Edge): boolean => distinct.includes(edge);
    return rangesOf({ start: start.filter(kept), end: end.filter(kept) });
  }
  const pairs = zip(start, end);
  if (sides.startsWith('s') || (start.length === end.length && endsComeFirst(pairs))) return pairs;
  return zip([undefined, ...start], end);
}

/** Passes a recording on, and says at its end if a range starts after that. A slip of the unit would go unseen. */
export function warnOfLateStart<R extends Recording>(recording: R, { start }: RangeValues): R {
  const latest = Math.max(...start.map(({ position }) => (typeof position === 'number' ? position : 0)));
  async function* watched(): AsyncGenerator<Batch> {
    let length = 0;
    for await (const batch of recording.batches) {
      length = batch.at(-1)?.time ?? length;
      yield batch;
    }
    if (latest > length)
      warn(
        `the range from ${formatSeconds(latest)} holds nothing, since the recording ends at ${formatSeconds(length)}`,
      );
  }
  return latest > 0 ? { ...recording, batches: watched() } : recording;
}
