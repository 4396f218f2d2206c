import { accessSync, constants } from 'node:fs';
import { onFile } from '../io/sink.js';
import type { Event } from '../stream/event.js';
import type { Batch, Recording } from '../stream/recording.js';
import { inputPath, type InputRules, type InputValues, openRecording } from './input.js';
import { UsageError } from './usage.js';

/** Opens a file that may still be growing. It ends when its last event is an exit status. */
export async function followRecording(path: string, values: InputValues, rules: InputRules): Promise<Recording> {
  let last: Event | undefined;
  const recording = await openRecording(path, values, { ...rules, follow: () => last?.code !== 'x' });
  async function* watched(): AsyncGenerator<Batch> {
    for await (const batch of recording.batches) {
      last = batch.at(-1) ?? last;
      yield batch;
    }
  }
  return { ...recording, batches: watched() };
}

/** Fails now, before any output, if a file cannot be read. */
export function checkReadable(paths: readonly string[]): void {
  for (const path of paths) if (path !== '-') onFile(path, () => accessSync(path, constants.R_OK));
}

/** The files named by `-i` and the operands, or else the one input. */
export function namedInputs(values: InputValues & { readonly files: readonly string[] }): readonly string[] {
  const paths = [values.input ?? [], values.files].flat();
  if (paths.length > 1 && values.timing !== undefined) throw new UsageError('--timing goes with one typescript');
  return paths.length > 0 ? paths : [inputPath(values)];
}
