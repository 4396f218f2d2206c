// Holds the statuses of a shell's commands against those that it reported in the recording.
import { CommandLog } from '../record/hooks/command-log.js';
import { Recorder } from '../record/recorder.js';
import type { Launch } from './run.js';
import type { ReplayStep } from './steps.js';

export class Statuses {
  private readonly due: readonly number[];
  private count = 0;
  private difference: string | undefined;

  constructor(steps: readonly ReplayStep[]) {
    this.due = steps.flatMap(({ statuses }) => statuses);
  }

  /** Starts the shell so that it reports again. */
  readonly launch = (launch: Launch): Launch => {
    if (this.due.length === 0) return launch;
    const log = new CommandLog(launch, new Recorder());
    log.onStatus = (status) => {
      const due = this.due[this.count++] ?? status;
      if (status !== due) this.difference ??= `the status of command ${this.count} is ${status}, not ${due}`;
    };
    return log.options;
  };

  /** The first difference since this was last asked. */
  takeDifference(): string | undefined {
    const { difference } = this;
    this.difference = undefined;
    return difference;
  }
}
