// What a worker thread runs: one lane. The build calls it from `dist/file-worker.cjs`.
import { parentPort, workerData } from 'node:worker_threads';
import type { Commands } from '../command.js';
import type { FileJob } from '../file-job.js';
import type { InputValues } from '../input.js';
import { findCommand } from '../invocation.js';
import { steadyOldGeneration } from '../steady-heap.js';
import { Lane, type Terms } from './lane.js';

export async function work(commands: Commands): Promise<void> {
  const terms = workerData as Terms;
  const job = (await findCommand(commands, terms.command))?.fileJob;
  if (!job || !parentPort) throw new Error(`${terms.command} has no work for a thread`);
  // Not sooner, since V8 refuses a code cache that was made under other flags.
  steadyOldGeneration();
  await new Lane(parentPort, job as FileJob<InputValues>, terms).run();
}
