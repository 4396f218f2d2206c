import { closeSync, fstatSync } from 'node:fs';
import { asStep, currentStep, type Step } from './chain/step.js';

export const EXIT_NEGATIVE = 1;
export const EXIT_ERROR = 2;

const SIGNALS = ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM'] as const;

type Interceptor = (signal: NodeJS.Signals) => void;

const cleanups: (() => void)[] = [];
const interceptors = new Map<Step | undefined, Interceptor>();
let listening = false;
let ridingOut = false;

function onSignal(signal: NodeJS.Signals): void {
  if (signal === 'SIGHUP' && ridingOut) return;
  // The earliest step of a chain decides. If it ends its output, the others finish as usual.
  const [[step, interceptor] = []] = [...interceptors].sort(([a], [b]) => (a?.index ?? 0) - (b?.index ?? 0));
  if (interceptor) asStep(step, () => interceptor(signal));
  else dieOf(signal);
}

// Only on demand: with a handler in place, a signal cannot end a runaway regular expression.
function listen(): void {
  if (!listening) for (const signal of SIGNALS) process.on(signal, onSignal);
  listening = true;
}

/** Lets the command go on when its terminal is closed. The other signals are left as they are. */
export function rideOutHangUp(): void {
  if (!ridingOut) process.on('SIGHUP', () => undefined);
  ridingOut = true;
}

/** Runs when the command ends, so that an open input does not keep the process alive. */
export function atEnd(cleanup: () => void): void {
  cleanups.push(cleanup);
}

/** Runs on every way out, fatal signals included. */
export function onEveryExit(cleanup: () => void): void {
  listen();
  atEnd(cleanup);
}

/** Takes over the fatal signals, for a command that ends in its own way; undefined gives them back. */
export function interceptSignals(handler: Interceptor | undefined, step = currentStep()): void {
  listen();
  if (handler) interceptors.set(step, handler);
  else interceptors.delete(step);
}

export function cleanUp(): void {
  for (let cleanup = cleanups.pop(); cleanup; cleanup = cleanups.pop()) cleanup();
}

/** Cleans up and then dies of the signal, so that the shell sees what happened. */
export function dieOf(signal: NodeJS.Signals): void {
  cleanUp();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}

/**
 * At exit Node gives each terminal on a standard stream the settings that it had at start-up. In a pipeline that would
 * undo a player's raw mode, or bring back a recorder's. It leaves closed descriptors alone.
 */
export function leaveTerminalAlone(): void {
  for (const fd of [0, 1, 2]) {
    try {
      if (fstatSync(fd).isCharacterDevice()) closeSync(fd);
    } catch {
      // Already closed.
    }
  }
}
