// When `kill` ends a stopped job, bash 5.2 now and then misses the SIGCHLD. The job stays a zombie, `jobs` goes on
// calling it "Stopped" and `exit` is refused, until some other child ends.
import { readProcessFile } from '../pty/activity.js';
import type { Driver } from '../pty/driver.js';
import type { Micros } from '../stream/time.js';

/** Returns whether the process is a bash, and got the signal. */
function signalBash(pid: string): boolean {
  try {
    return readProcessFile(pid, 'comm') === 'bash\n' && process.kill(Number(pid), 'SIGCHLD');
  } catch {
    return false; // It has just ended, or is another user's.
  }
}

/** Sends the signal again to each bash that has left a child unreaped. One that missed nothing takes no notice. */
export async function remindBash(driver: Driver, timeout: Micros): Promise<void> {
  const reminded = driver.activity().lateParents.filter(signalBash);
  if (reminded.length > 0) await driver.until(() => driver.isSettled(), timeout);
}
