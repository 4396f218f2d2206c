// Comparing, as the library offers it. Replaying shares its options and its results.
import type { Difference as FullDifference } from '../compare/difference.js';
import { aBoolean, type Check, checked, fields, listOf } from '../stream/checks.js';
import type { Recording } from '../stream/recording.js';
import { aPattern, aRecording } from './arguments.js';

export interface CompareOptions {
  /** Compare screens instead of bytes. */
  readonly visual?: boolean;
  /** Text that matches is ignored, on both sides. */
  readonly masks?: readonly RegExp[];
}

/** Where two runs first part. */
export interface Difference {
  /** One more than the number of inputs and resizes before it. */
  readonly step: number;
  readonly reason: string;
  /** The input that led there. */
  readonly keys: string;
  /** Both screens, with the cells that differ marked, as the commands print them. */
  readonly report: string;
}

const aMask: Check<RegExp> = (value) => {
  const { source, flags } = aPattern(value);
  return new RegExp(source, `${flags.replace(/[gy]/g, '')}g`);
};

export const COMPARE_FIELDS = { visual: aBoolean, masks: listOf(aMask) };

export async function summary(difference: FullDifference | undefined, name: string): Promise<Difference | undefined> {
  if (!difference) return undefined;
  const { reportText } = await import('../compare/difference.js');
  const { step, reason, keys } = difference;
  return { step, reason, keys, report: reportText(name, difference, ['expected', 'actual'], false) };
}

export const nameOf = (recording: Recording): string =>
  'name' in recording ? String(recording.name) : 'the recording';

/** The first difference between two recordings, if there is one. Timing is not compared. */
export async function compare(
  expected: Recording,
  actual: Recording,
  options: CompareOptions = {},
): Promise<Difference | undefined> {
  const { visual, masks = [] } = checked('options', options, fields<CompareOptions>(COMPARE_FIELDS));
  checked('expected', expected, aRecording);
  checked('actual', actual, aRecording);
  const { compareExactly, compareVisually } = await import('../compare/compare.js');
  return summary(await (visual ? compareVisually : compareExactly)(expected, actual, masks), nameOf(actual));
}
