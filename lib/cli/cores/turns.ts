import { sleep } from '../../stream/wakeup.js';

const SLICE_MS = 10;

/** Makes a function for a busy loop to await often. Now and then it calls `before`, and lets the event loop run. */
export function takingTurns(before?: () => void): () => Promise<void> {
  let began = 0;
  return async () => {
    // The clock may be set back.
    if (Math.abs(Date.now() - began) < SLICE_MS) return;
    before?.();
    await sleep(0);
    began = Date.now();
  };
}
