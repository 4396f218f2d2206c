// Judges a run against its recording.
import { ONLY_BYTES } from '../compare/difference.js';
import { formatSeconds, type Micros, MILLISECOND, SECOND } from '../stream/time.js';
import { BURST, needsProgram, type Run } from './run.js';
import type { Statuses } from './statuses.js';
import type { ReplayStep } from './steps.js';

/** A query that the recording does not answer is answered once the program has waited this long. */
const ANSWER_MS = 100;

/** After a difference, the screen is reported when the program has been silent this long, or at the latest. */
const REPORT_MS = 200;
const LATEST_REPORT = 2 * SECOND;

const seconds = (time: Micros): string => `${Number(formatSeconds(Math.round(time / MILLISECOND) * MILLISECOND))} s`;

/** What is wrong at a step, if anything, once the wait for it is over. */
function problemAt({ driver, expectation }: Run, step: ReplayStep): string | undefined {
  const { event } = step;
  const exits = event?.code === 'x';
  const suspends = event?.code === 'd' && event.text === 'expect_suspend';
  const { status = '' } = driver.session;
  const problem = expectation.problem(exits && driver.ended);
  if (problem !== undefined) return driver.ended && !exits ? `${problem}; the program has ended` : problem;
  if (driver.suspended !== suspends) return `the program ${suspends ? 'did not stop' : 'stopped'} itself`;
  if (!exits) return driver.ended && needsProgram(step) ? `the program ended early, with status ${status}` : undefined;
  if (!driver.ended) return `the program did not end, with status ${event.text}`;
  return status === Number(event.text) ? undefined : `the exit status is ${status}, not ${event.text}`;
}

interface Failure {
  readonly reason: string;
  readonly timedOut: boolean;
}

/** Waits for a step's output. Returns what is wrong, if anything. */
async function expect(run: Run, step: ReplayStep): Promise<Failure | undefined> {
  const { driver, expectation, options } = run;
  const { event } = step;
  const awaitsProgram = event?.code === 'x' || (event?.code === 'd' && event.text === 'expect_suspend');
  if (event?.code === 'i' && step.output === '' && step.delay < BURST) return undefined;
  const isDone = (): boolean => {
    if (expectation.hopeless || driver.suspended) return true;
    if (!awaitsProgram && expectation.problem(false) === undefined) return driver.isSettled();
    if (driver.answers !== '' && driver.isSettled(ANSWER_MS)) driver.answer();
    return false;
  };
  const allowance = run.allowance(step);
  const timedOut = !(await driver.until(isDone, allowance)) && !driver.ended;
  const problem = problemAt(run, step);
  if (problem === undefined) return undefined;
  const late = `; timed out after ${seconds(allowance)}, with a time-out of ${seconds(options.timeout)}`;
  return { reason: timedOut ? problem + late : problem, timedOut };
}

/** Lets the program finish what it is drawing, unless its time is up. Returns whether --visual would let the step pass. */
async function onlyBytesDiffer(run: Run, step: ReplayStep, { timedOut }: Failure): Promise<boolean> {
  const { driver, expectation, options } = run;
  const bytesDiffer = !options.visual && expectation.problem(driver.ended) !== undefined;
  if (!timedOut) await driver.until(() => driver.isSettled(REPORT_MS), LATEST_REPORT);
  if (!bytesDiffer || expectation.problem(driver.ended) === undefined || !expectation.screensAgree()) return false;
  if (step.event?.code === 'x') return driver.session.status === Number(step.event.text);
  return !(driver.ended && needsProgram(step));
}

/** Reports each difference. Returns whether the run was as recorded. */
export async function check(run: Run, statuses: Statuses): Promise<boolean> {
  const { driver, expectation, options, steps } = run;
  driver.answering = false;
  let passed = true;
  for (const [at, step] of steps.entries()) {
    expectation.advance();
    let failure = await expect(run, step);
    if (!failure && /^[ir]$/.test(step.event?.code ?? '')) {
      await run.pace(step, at);
      // More may have happened meanwhile.
      failure = await expect(run, step);
    }
    const otherStatus = failure ? undefined : statuses.takeDifference();
    if (otherStatus !== undefined) failure = { reason: otherStatus, timedOut: false };
    if (failure) {
      let { reason } = failure;
      passed = false;
      if (await onlyBytesDiffer(run, step, failure)) reason += `; ${ONLY_BYTES}`;
      if (steps.length === 1 && run.header.command === undefined)
        reason += '; the recording has no input, so make it with trec --stdin';
      options.report({ step: at + 1, keys: run.keys, reason, screens: expectation.screens(), masks: options.masks });
      if (options.onDifference === 'interact') await options.display.takeOver(driver);
      if (options.onDifference !== 'continue' || driver.ended) break;
    }
    expectation.close(failure !== undefined);
    if (!(await run.act(step, (text) => text))) break;
  }
  return passed;
}
