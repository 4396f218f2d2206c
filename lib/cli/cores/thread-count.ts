import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { MIB } from '../../stream/limits.js';

/** A container may see many cores and have little memory. This leaves room to spare. */
const MEMORY_PER_THREAD = 256 * MIB;

/** V8 reserves hundreds of megabytes of addresses for a worker, and ends the process if `ulimit -v` refuses them. */
function isShortOfAddresses(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1'));
  } catch {
    return false; // Only Linux has the file.
  }
}

/** How many threads may work at once, the main one included. */
export function threadCount(): number {
  if (isShortOfAddresses()) return 1;
  const memory = Math.min(process.constrainedMemory() || Infinity, totalmem());
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / MEMORY_PER_THREAD)));
}
