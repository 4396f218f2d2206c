// The actions that look at the screen and at the command: Wait and Expect.
import { quote } from '../../stream/errors.js';
import { formatSeconds, type Micros, MILLISECOND } from '../../stream/time.js';
import type { Action, ActionOf, Pattern, Sight } from '../script.js';
import { FINISHED_MS } from './entered-command.js';
import type { ScriptedSession } from './scripted-session.js';
import type { VisibleLine } from './visible-lines.js';

const DEFAULT_SETTLE = 300 * MILLISECOND;

/** Lines are tried trimmed, and with the spaces up to the cursor. So is the screen with and without its blank end. */
function matches({ regex }: Pattern, all: readonly VisibleLine[], cursorLine = false): boolean {
  const lines = cursorLine ? all.filter(({ toCursor }) => toCursor !== undefined) : all;
  const trimmed = lines.map(({ text }) => `${text}\n`).join('');
  const padded = lines
    .map(({ text, toCursor = '' }) => `${toCursor.length > text.length ? toCursor : text}\n`)
    .join('');
  return lines.length > 0 && [trimmed, padded, trimmed.trimEnd()].some((text) => text.search(regex) >= 0);
}

const isMissing = ({ shown, cursorLine }: Sight, lines: readonly VisibleLine[]): boolean =>
  shown !== undefined && !matches(shown, lines, cursorLine);

const isLeft = ({ absent }: Sight, lines: readonly VisibleLine[]): boolean =>
  absent !== undefined && matches(absent, lines);

/** Waits until `problem` names none. If the time runs out or the program ends first, the script fails with the last. */
export async function waitOut(
  session: ScriptedSession,
  action: Action,
  problem: () => string | undefined,
  timeout: Micros = session.script.timeout,
): Promise<void> {
  const { driver } = session;
  let last: string | undefined;
  await driver.until(() => {
    last = problem();
    return last === undefined;
  }, timeout);
  if (last === undefined) return;
  const limit = driver.ended ? 'before the shell ended' : `within ${formatSeconds(timeout)} s`;
  throw session.failure(action, `${last} ${limit}`);
}

export function wait(session: ScriptedSession, action: ActionOf<'Wait'>): Promise<void> {
  const { driver, command } = session;
  const { shown, absent, until, settle = (shown ?? absent ?? until) ? 0 : DEFAULT_SETTLE } = action;
  let seenAt = performance.now();
  const problem = (): string | undefined => {
    const lines = command.otherLines(false);
    const isSeen = isLeft(action, lines);
    if (isSeen) seenAt = performance.now();
    // Text that is being redrawn is gone for a moment.
    const mayBeBack = driver.ended ? isSeen : performance.now() - seenAt < FINISHED_MS;
    if (isMissing(action, lines)) return `${quote(shown?.written ?? '')} did not appear`;
    if (absent && mayBeBack) return `${quote(absent.written)} did not go`;
    if (until === 'command' && !command.hasEnded) return 'the command did not end';
    if (until === 'exit' && !driver.ended) return 'the program did not end';
    return settle === 0 || driver.isSettled(settle / MILLISECOND) ? undefined : 'the screen did not settle';
  };
  return waitOut(session, action, problem, action.timeout);
}

function statusProblem({ driver, log, command }: ScriptedSession, wanted: number): string | undefined {
  if (!command.exists && !driver.ended) return 'no command has been entered, so there is no status';
  const status = driver.session.status ?? log.status;
  if (status === undefined) return 'the status is not known; only bash, zsh and fish report it';
  return status === wanted ? undefined : `the status is ${status}, not ${wanted}`;
}

/** Looks once, when the program has done what it was told. */
export async function expect(session: ScriptedSession, action: ActionOf<'Expect'>): Promise<void> {
  const { driver, command } = session;
  const { shown, absent, status } = action;
  const isDone = (): boolean => (status === undefined ? driver.wantsInput(FINISHED_MS) : command.hasEnded);
  await waitOut(session, action, () => (isDone() ? undefined : 'the command did not end'));
  const lines = command.otherLines(true);
  if (isMissing(action, lines)) throw session.failure(action, `${quote(shown?.written ?? '')} is not on the screen`);
  if (isLeft(action, lines)) throw session.failure(action, `${quote(absent?.written ?? '')} is on the screen`);
  const problem = status === undefined ? undefined : statusProblem(session, status);
  if (problem !== undefined) throw session.failure(action, problem);
}
