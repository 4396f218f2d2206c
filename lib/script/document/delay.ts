import { time } from '../../settings/values.js';
import { TermpipeError } from '../../stream/errors.js';
import type { Delay } from '../script.js';

/** One number is both bounds. */
export function delay(value: unknown): Delay {
  const [low = NaN, high = low, ...more] = [value].flat().map(time);
  if (low <= high && more.length === 0) return [low, high];
  throw new TermpipeError('it must be seconds, or [low, high]');
}
