import { fstatSync, type Stats } from 'node:fs';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** Loading node:tty takes time that a filter between two pipes need not spend. */
export function isTerminal(fd: number): boolean {
  return fstatSync(fd).isCharacterDevice() && process.getBuiltinModule('node:tty').isatty(fd);
}

/** Whether an output option means standard output. */
export const isStandardOutput = (path: string | undefined): path is '-' | '/dev/stdout' | undefined =>
  path === undefined || path === '-' || path === '/dev/stdout';

/** Some shells, and Node's child_process, join commands with sockets. */
export const isPipe = (stats: Stats): boolean => stats.isFIFO() || stats.isSocket();
