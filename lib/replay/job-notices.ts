// What bash prints about its jobs is not the same from run to run. After `kill %1` the job's death races with the
// prompt: whichever the kernel runs first decides whether "Terminated" stands before this prompt or the next, and
// whether a stopped job is once more called "Stopped". No pacing of the keys can decide that race.
import type { ReplayStep } from './steps.js';

/** A line starts after a line end, or after readline has turned bracketed paste off. */
const LINE_START = String.raw`(?<=\n|\x1b\[\?2004l\r)`;
const ENDS = 'Done|Exit \\d+|Terminated|Killed|Hangup|Interrupt|Quit';

/** A job has ended, or has stopped in the background, which bash sets off with an empty line. */
const NOTICE = new RegExp(
  String.raw`${LINE_START}(?:\r\n(?=\[\d+\][-+ ]  Stopped)|(?=\[\d+\][-+ ]  (?:${ENDS})))\[\d+\][-+ ]  ([^\r\n]+?)  +([^\r\n]+)\r\n`,
  'g',
);

/** The process ID of a new job. R prints its results in the same form, so it counts only after a line ending in `&`. */
const LAUNCH = new RegExp(String.raw`${LINE_START}(\[\d+\]) \d+\r\n`, 'g');
const JOB_NUMBER = new RegExp(String.raw`${LINE_START}\[\d+\][-+ ]?`, 'g');
const STARTS_JOB = /& *(\x1b\[201~)?[\r\n]/;

/** A notice is due at the next prompt, and a session may end before that. After a further line it is missing. */
const LINES_OF_GRACE = 1;

interface Debt {
  /** The job's command. */
  readonly job: string;
  readonly state: string;
  /** Whether the recording has it and the run has not yet, or else the other way round. */
  readonly recorded: boolean;
  /** How many lines had been entered when it arose. */
  readonly lines: number;
}

const isStop = (state: string): boolean => state.startsWith('Stopped');

/** Lets each notice come at another prompt than it did in the recording. */
export class JobNotices {
  private debts: readonly Debt[] = [];
  /** A job keeps its number until its notice is given, so once a notice has moved, new jobs may get other numbers. */
  private renumbered = false;
  private lines = 0;
  /** The keys from the start of the line in which the two sides were last in step. */
  private keys = '';
  /** The jobs that the recording has shown as stopped. */
  private readonly stopped = new Set<string>();

  typed(keys: string): void {
    this.keys += keys;
    this.lines += keys.match(/[\r\n]/g)?.length ?? 0;
  }

  /** Whether two stretches of output differ only in what bash leaves to chance. */
  agree(expected: string, actual: string): boolean {
    if (this.plain(expected) !== this.plain(actual)) return false;
    const ends = this.debtsAfter(expected, actual).filter(({ state }) => !isStop(state));
    // A job that has ended in another way than was recorded is a true difference.
    return !ends.some((debt) => ends.some(({ job, recorded }) => job === debt.job && recorded !== debt.recorded));
  }

  /** Takes note of two stretches that have been dealt with. */
  settle(expected: string, actual: string): void {
    this.debts = this.debtsAfter(expected, actual);
    this.renumbered ||= this.debts.length > 0;
    this.keys = this.keys.split(/[\r\n]/).at(-1) ?? '';
    for (const [, job = ''] of expected.matchAll(/\[\d+\][-+ ] {2}Stopped.*? {2,}([^\r\n]+)/g)) this.stopped.add(job);
  }

  /** At the end, with the last two stretches: what one side has said and the other never did. */
  unmatched(expected: string, actual: string): string | undefined {
    const debt = this.debtsAfter(expected, actual).find(({ lines }) => this.lines - lines > LINES_OF_GRACE);
    if (!debt) return undefined;
    const notice = JSON.stringify(`${debt.state} ${debt.job}`);
    return debt.recorded ? `the output lacks the notice ${notice}` : `the output has the notice ${notice} too`;
  }

  private plain(output: string): string {
    const rest = output.replace(NOTICE, '');
    const withoutIds = STARTS_JOB.test(this.keys) ? rest.replace(LAUNCH, '$1\r\n') : rest;
    return this.renumbered ? withoutIds.replace(JOB_NUMBER, '[]') : withoutIds;
  }

  private debtsAfter(expected: string, actual: string): readonly Debt[] {
    const debts = [...this.debts];
    for (const recorded of [true, false]) {
      for (const [, state = '', job = ''] of (recorded ? expected : actual).matchAll(NOTICE)) {
        const paid = debts.findIndex((debt) => debt.job === job && debt.state === state && debt.recorded !== recorded);
        if (paid >= 0) debts.splice(paid, 1);
        else debts.push({ job, state, recorded, lines: this.lines });
      }
    }
    return debts.filter(({ job, state }) => !(isStop(state) && this.stopped.has(job)));
  }
}

/** Whether some output tells of a job that has ended by itself. */
export const tellsOfEnd = (output: string): boolean => /\[\d+\][-+ ] {2}(Done|Exit \d)/.test(output);

/** Whether a recording shows any of bash's jobs. */
export function hasJobs(steps: readonly ReplayStep[]): boolean {
  const output = steps.map((step) => step.output).join('');
  const keys = steps.map(({ event }) => (event?.code === 'i' ? event.text : '')).join('');
  return /\[\d+\][-+ ] {2}[A-Z]/.test(output) || (STARTS_JOB.test(keys) && output.search(LAUNCH) >= 0);
}
