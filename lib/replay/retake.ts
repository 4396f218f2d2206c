// Records a run anew, on the old run's timeline.
import { CommandLog } from '../record/hooks/command-log.js';
import { Recorder } from '../record/recorder.js';
import { withoutAnswers } from '../screen/keys.js';
import { TermpipeError } from '../stream/errors.js';
import type { Event } from '../stream/event.js';
import { type Header, withoutDuration } from '../stream/header.js';
import { type Filter, type Recording, stepFilter } from '../stream/recording.js';
import type { Micros } from '../stream/time.js';
import { type Launch, needsProgram, type ReplayOptions, Run, SIGNAL_KEY } from './run.js';
import type { ReplayStep } from './steps.js';

/** A new run that differs from the old goes on when the program has wanted input for this long. */
const WANTING_MS = 100;

function awaitStep(run: Run, step: ReplayStep): Promise<boolean> {
  const { driver, expectation } = run;
  const isOver = (): boolean => {
    if (step.event?.code === 'x') return driver.ended;
    if (step.event?.text === 'expect_suspend') return driver.suspended;
    if (step.output !== '' && expectation.problem(false) === undefined) return driver.isSettled();
    return run.elapsed >= step.took && driver.wantsInput(WANTING_MS);
  };
  return driver.until(isOver, run.allowance(step));
}

/** Whether a key would go into a command that is not reading, or the recording would end in the middle of one. */
const isStillAtWork = ({ driver }: Run, { event }: ReplayStep): boolean =>
  !driver.ended &&
  (!event || (event.code === 'i' && !SIGNAL_KEY.test(event.text))) &&
  driver.session.inLineMode &&
  driver.activity().reading !== true;

function refuseOrWarn({ whole, warn }: ReplayOptions, at: number): void {
  const problem = `the program was still at work when the time for step ${at + 1} ran out; raise --timeout`;
  if (whole) throw new TermpipeError(`${problem}; nothing was changed`);
  warn(problem);
}

/** What the recorder cannot get right by itself. */
interface Amendments {
  /** The notes of all steps, less those that have been recorded. */
  readonly unwritten: Set<Event>;
  /** An input is stamped a moment after it was due, which would change every delay in the file. */
  readonly dueTimes: Map<Micros, Micros>;
}

async function record(run: Run, recorder: Recorder, { unwritten, dueTimes }: Amendments): Promise<void> {
  const { driver, expectation, options, steps } = run;
  const write = (notes: readonly Event[]): void => {
    for (const note of driver.ended ? [] : notes) {
      recorder.add(note.code, note.text, note.time);
      unwritten.delete(note);
    }
  };
  recorder.attach(driver.session, { input: true });
  for (const [at, step] of steps.entries()) {
    const { event } = step;
    expectation.advance();
    write(step.earlyNotes);
    if (!(await awaitStep(run, step)) && isStillAtWork(run, step)) refuseOrWarn(options, at);
    if (/^[ir]$/.test(event?.code ?? '')) await run.pace(step, at);
    if (driver.ended && options.whole && steps.slice(at).some(needsProgram))
      throw new TermpipeError(`the program ended at step ${at + 1}, before the rest of the input; nothing was changed`);
    const interacts = event?.code === 'd' && event.text === 'interact';
    if (options.whole && interacts && steps.slice(at + 1).some((later) => later.event ?? later.output))
      throw new TermpipeError('the steps after interact cannot be run again; nothing was changed');
    if (driver.ended) return;
    if (event?.code === 'x')
      throw new TermpipeError('the program did not end as the recorded one did; raise --timeout, or record it anew');
    write([...step.notes, ...(interacts ? [event] : [])]);
    expectation.close(true);
    const due = Math.max(recorder.latest, event?.time ?? 0);
    recorder.time = due;
    // The emulator answers queries anew.
    const goesOn = run.act(step, withoutAnswers);
    if (recorder.latest > due) dueTimes.set(recorder.latest, due);
    if (!(await goesOn)) return;
  }
}

/** The notes that the program's end has overtaken go before its exit status. A least delay has lost its key. */
const amended = ({ unwritten, dueTimes }: Amendments): Filter =>
  stepFilter(() => {
    let latest = 0;
    return {
      event(event, out) {
        for (const note of event.code === 'x' ? unwritten : []) {
          latest = Math.min(Math.max(latest, note.time), event.time);
          if (note.code !== 'd') out.push(note.at(latest));
        }
        latest = Math.max(latest, dueTimes.get(event.time) ?? event.time);
        out.push(event.at(latest));
      },
    };
  });

export async function retake(header: Header, steps: readonly ReplayStep[], options: ReplayOptions): Promise<Recording> {
  const recorder = new Recorder({ timestamp: undefined, ...withoutDuration(header) });
  // The old reports of the shell may no longer hold, so it is asked again.
  const withReports = (launch: Launch): Launch => {
    const log = new CommandLog(launch, recorder);
    if (log.obstacle) options.warn(`the shell's reports of its commands are left out, since ${log.obstacle}`);
    return log.options;
  };
  const run = new Run(header, steps, options, steps.some((step) => step.hasReports) ? withReports : undefined);
  const unwritten = new Set(steps.flatMap((step) => [...step.earlyNotes, ...step.notes]));
  const amendments = { unwritten, dueTimes: new Map<Micros, Micros>() };
  return amended(amendments)(recorder.until(record(run, recorder, amendments), () => run.close()));
}
