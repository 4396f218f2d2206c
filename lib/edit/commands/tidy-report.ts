// What tidying a take does, and how that is told.
import { quote } from '../../stream/errors.js';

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
  /** Lines that were not understood. */
  left: number;
}

const MAX_NAMED = 5;

const counted = (count: number, thing: string): string =>
  count === 0 ? '' : `${count} ${thing}${count === 1 ? '' : 's'}`;

export function describeTidying({ empty, abandoned, exit, failed, retyped, left }: Tally): string {
  const names = failed
    .slice(0, MAX_NAMED)
    .map(quote)
    .concat(failed.length > MAX_NAMED ? '...' : []);
  const removed = [
    counted(empty, 'empty prompt'),
    counted(abandoned, 'abandoned line'),
    failed.length > 0 && `${counted(failed.length, 'failed command')} (${names.join(', ')})`,
    exit > 0 && 'the final exit',
  ].filter(Boolean);
  return [
    `removed ${removed.length === 0 ? 'nothing' : removed.join(', ')}`,
    retyped > 0 && `retyped ${counted(retyped, 'command')}`,
    left > 0 && `left ${counted(left, 'line')} alone, where more than typing happened`,
  ]
    .filter(Boolean)
    .join('; ');
}
