// What tidying a take does, and how that is told.
import { quote } from '../../stream/errors.js';
import { type Micros, SECOND } from '../../stream/time.js';

/** The parts of tidying that can be turned off. */
export const PARTS = ['typos', 'empty', 'abandoned', 'exit'] as const;

export type Part = (typeof PARTS)[number];

export interface Tally {
  empty: number;
  abandoned: number;
  exit: number;
  /** The commands that were dropped for it. */
  readonly failed: string[];
  retyped: number;
  /** When the prompts came of the lines that were not understood. */
  readonly left: Micros[];
}

const MAX_NAMED = 5;

const counted = (count: number, thing: string): string =>
  count === 0 ? '' : `${count} ${thing}${count === 1 ? '' : 's'}`;

const listed = (names: readonly string[]): string =>
  names
    .slice(0, MAX_NAMED)
    .concat(names.length > MAX_NAMED ? '...' : [])
    .join(', ');

export function describeTidying({ empty, abandoned, exit, failed, retyped, left }: Tally): string {
  const times = left.map((time) => `${(time / SECOND).toFixed(1)}s`);
  const removed = [
    counted(empty, 'empty prompt'),
    counted(abandoned, 'abandoned line'),
    failed.length > 0 && `${counted(failed.length, 'failed command')} (${listed(failed.map(quote))})`,
    exit > 0 && 'the final exit',
  ].filter(Boolean);
  return [
    `removed ${removed.length === 0 ? 'nothing' : removed.join(', ')}`,
    retyped > 0 && `retyped ${counted(retyped, 'command')}`,
    left.length > 0 &&
      `left ${counted(left.length, 'line')} alone, where more than typing happened (at ${listed(times)})`,
  ]
    .filter(Boolean)
    .join('; ');
}
