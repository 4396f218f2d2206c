// Tells when two names lead to one file.
import { type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { onFile } from './sink.js';

/** The same for all the names of a file. A device or a pipe has none, as writing does not replace it. */
export const identityOf = (stats: Pick<Stats, 'isFile' | 'dev' | 'ino'>): string | undefined =>
  stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;

/** As `identityOf`, also for a file that is yet to be made. */
export function identityAt(path: string): string | undefined {
  if (path === '-') return undefined;
  const stats = onFile(path, () => statSync(path, { throwIfNoEntry: false }));
  return stats ? identityOf(stats) : resolve(path);
}
