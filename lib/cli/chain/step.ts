// Which step of a chain is running. The steps share one process, so each finds its standard streams and its name here.
import type { AsyncLocalStorage } from 'node:async_hooks';
import type { Link } from './link.js';

/** What the steps of a chain have in common. */
export interface Chain {
  /** The last step's `-o`. */
  output?: string;
  /** Each puts a finished file in its place, once all the steps have succeeded. */
  readonly commits: (() => void)[];
}

export interface Step {
  readonly chain: Chain;
  /** From 0. */
  readonly index: number;
  /** What begins its messages. */
  readonly speaker: string;
  /** What stands for standard input and output. The two ends of the chain have the real ones. */
  readonly input?: Link;
  readonly output?: Link;
  /** What it says no longer matters, or will be said again. */
  readonly isSilent: () => boolean;
  /** It may never end. */
  isLive: boolean;
}

let storage: AsyncLocalStorage<Step> | undefined;

/** Undefined for a command that runs alone. */
export const currentStep = (): Step | undefined => storage?.getStore();

/** Runs `work`, and all that it starts, as a step. */
export function asStep<T>(step: Step | undefined, work: () => T): T {
  if (!step) return work();
  storage ??= new (process.getBuiltinModule('node:async_hooks').AsyncLocalStorage)();
  return storage.run(step, work);
}

/** Runs `work` as the current step, without its warnings. */
export function silently<T>(work: () => T, step = currentStep()): T {
  const alone = { chain: { commits: [] }, index: 0, speaker: '', isLive: false };
  return asStep({ ...(step ?? alone), isSilent: () => true }, work);
}

/** Where the results go in the end: to a command's own output, or to that of its chain. */
export function finalOutput(own: string | undefined): string | undefined {
  const step = currentStep();
  return step ? step.chain.output : own;
}
