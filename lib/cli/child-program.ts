// What the commands share that run a program for the user.
import type { Session } from '../pty/session.js';
import { MIB } from '../stream/limits.js';
import { currentStep } from './chain/step.js';
import { interceptSignals, rideOutHangUp } from './exit.js';
import { standardSink } from './output.js';
import { endsAtTerminal } from './standard-streams.js';

/** Until the program has ended, a fatal signal goes to it instead, so that its last output is not lost. */
export function endOnSignals(session: Session, interactive: boolean): void {
  interceptSignals((signal) => session.end(interactive ? 'SIGHUP' : signal));
  const step = currentStep();
  // A terminal that is closed can send SIGHUP twice. The later steps must still save what was recorded.
  const isSaved = step?.output !== undefined && !endsAtTerminal(undefined);
  session.once('exit', () => {
    interceptSignals(undefined, step);
    if (isSaved) rideOutHangUp();
  });
}

/** Copies the output at the reader's pace. After a failure it copies no more. */
export function copyToStandardOutput(session: Session, onFailure: (error: unknown) => void): void {
  const sink = standardSink();
  let waiting = 0;
  let failed = false;
  const fail = (error: unknown): void => {
    if (!failed) onFailure(error);
    failed = true;
  };
  session.on('output', (bytes) => {
    try {
      const written = failed ? undefined : sink.write(bytes);
      if (!written) return;
      waiting += bytes.length;
      if (waiting > MIB) session.pause();
      void written.catch(fail).then(() => {
        if (waiting > MIB && waiting - bytes.length <= MIB) session.resume();
        waiting -= bytes.length;
      });
    } catch (error) {
      fail(error);
    }
  });
}
