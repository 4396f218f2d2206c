import { TermpipeError } from '../stream/errors.js';
import type { Filter, Part, Recording } from '../stream/recording.js';
import type { Target } from './definition.js';
import { fit, type LossReport } from './losses.js';
import { type Format, loadFormat } from './table.js';

export interface WriteOptions extends LossReport, Omit<Target, 'path'> {
  readonly format: Format;
  /** Sees the events in the form in which the format stores them, as a limit on the size must. */
  readonly lastFilter?: Filter;
}

/** The pieces of each file of a recording. A directory's files are named within it. */
export async function* encodeParts(recording: Recording, path: string, options: WriteOptions): AsyncGenerator<Part> {
  const { format, strict, script, lastFilter } = options;
  const { writer } = await loadFormat(format);
  if (!writer) throw new TermpipeError(`${format} can be read but not written; choose another format`);
  const target = { path, strict, script };
  const prepared = (await writer.prepare?.(recording)) ?? recording;
  const { header, batches } = (await lastFilter?.(prepared)) ?? prepared;
  const stored = { header: strict && writer.strictHeader ? writer.strictHeader(header) : header, batches };
  const capacity = writer.capacity(target);
  yield* writer.write(capacity ? fit(stored, format, capacity, options) : stored, target);
}
