import { MIB } from '../stream/limits.js';

/** Below this, loading node:v8 costs more than it saves. */
const LONG_INPUT = 2 * MIB;

/** The same for an animation, each byte of which is far more work. */
export const LONG_ANIMATION = MIB / 16;

/**
 * Left alone, V8 doubles its young generation again and again during a long job, though nothing in a filter lives
 * long. That costs 30 MB and the processor's cache. Collections are then too small to be worth sharing among threads.
 */
const YOUNG_FLAGS = '--semi-space-growth-factor=1 --no-parallel-scavenge';

/** It also lets garbage swell the old generation to four times what is alive. */
const OLD_FLAGS = '--heap-growing-percent=50';

/** V8 complains on standard error of a flag that it does not know. This is the last one known to have them all. */
const LAST_V8 = 13;

function setFlags(flags: string): void {
  if (parseInt(process.versions.v8) <= LAST_V8) process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}

/** Sets the collector up for a long job. */
export const steadyHeap = (): void => setFlags(`${YOUNG_FLAGS} ${OLD_FLAGS}`);

/** For a job of many short files, which a small young generation makes slower. It holds for every thread. */
export const steadyOldGeneration = (): void => setFlags(OLD_FLAGS);

/** Passes chunks on, and steadies the heap once they prove to be many. From then on V8 refuses its code caches. */
export async function* withSteadyHeap<Chunk extends { readonly length: number }>(
  chunks: AsyncIterable<Chunk>,
  long = LONG_INPUT,
): AsyncGenerator<Chunk> {
  let left = long;
  for await (const chunk of chunks) {
    if (left > 0 && left <= chunk.length) steadyHeap();
    left -= chunk.length;
    yield chunk;
  }
}
