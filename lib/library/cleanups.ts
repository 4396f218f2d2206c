import type { Guard } from '../io/sink.js';

/** Does some work, and then all that it gave to its guard, as a command does on its way out. */
export async function withCleanups<T>(work: (guard: Guard) => Promise<T>): Promise<T> {
  const cleanups: (() => void)[] = [];
  try {
    return await work((cleanup) => cleanups.push(cleanup));
  } finally {
    for (const cleanup of cleanups) cleanup();
  }
}
