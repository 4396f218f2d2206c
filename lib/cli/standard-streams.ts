// Standard input and output, as a command sees them. Between two steps of a chain they are a link, which is as a pipe.
import { fstatSync, statSync, type Stats } from 'node:fs';
import type { Link } from './chain/link.js';
import { currentStep, finalOutput } from './chain/step.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

export type StreamStats = Pick<Stats, 'isFile' | 'isDirectory' | 'isFIFO' | 'isSocket' | 'dev' | 'ino' | 'size'>;

const LINK_STATS: StreamStats = {
  ...{ isFile: () => false, isDirectory: () => false, isFIFO: () => true, isSocket: () => false },
  ...{ dev: 0, ino: 0, size: 0 },
};

export function linkOn(fd: number): Link | undefined {
  if (fd === STDIN) return currentStep()?.input;
  return fd === STDOUT ? currentStep()?.output : undefined;
}

export const statsOf = (fd: number): StreamStats => (linkOn(fd) ? LINK_STATS : fstatSync(fd));

/** Whether the process has a terminal there. Loading node:tty takes time that a filter between two pipes need not spend. */
export function hasTerminal(fd: number): boolean {
  const stats = fstatSync(fd);
  if (!stats.isCharacterDevice() || stats.rdev === statSync('/dev/null', { throwIfNoEntry: false })?.rdev) return false;
  return process.getBuiltinModule('node:tty').isatty(fd);
}

export const isTerminal = (fd: number): boolean => !linkOn(fd) && hasTerminal(fd);

export const isStandardInput = (path: string): boolean => path === '-' || path === '/dev/stdin';

/** Whether an output option means standard output. */
export const isStandardOutput = (path: string | undefined): path is '-' | '/dev/stdout' | undefined =>
  path === undefined || path === '-' || path === '/dev/stdout';

/** Whether the results of a command with this output option, or those of its chain, go to a terminal. */
export const endsAtTerminal = (output: string | undefined): boolean =>
  isStandardOutput(finalOutput(output)) && hasTerminal(STDOUT);

/** Some shells, and Node's child_process, join commands with sockets. */
export const isPipe = (stats: StreamStats): boolean => stats.isFIFO() || stats.isSocket();
