// Writes a format that is a directory of files.
import { appendFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Commit, draftName, type Guard, onFile } from '../io/sink.js';
import { TermpipeError } from '../stream/errors.js';
import type { Part } from '../stream/recording.js';
import type { DirectoryFormat } from './definition.js';
import type { Named } from './table.js';

type Fill = (parts: AsyncIterable<Part>) => Promise<void>;

/** Makes a directory at once, to be filled part by part. Errors call it `name`. */
export function createDirectory(path: string, name = path): Fill {
  onFile(name, () => mkdirSync(path));
  return async (parts) => {
    for await (const { file, data } of parts) onFile(name, () => appendFileSync(join(path, file), data));
  };
}

/** Writes a directory beside its target, and then puts it in place. It replaces only another of its format. */
export async function replaceDirectory(
  parts: AsyncIterable<Part>,
  path: string,
  format: Named<DirectoryFormat>,
  guard: Guard,
  commit: Commit,
): Promise<void> {
  if (path === '-') throw new TermpipeError(`a ${format.name} is a directory; name it with -o`);
  const target = resolve(path);
  const draft = draftName(target);
  const present = onFile(path, () => (existsSync(target) ? readdirSync(target) : []));
  if (present.some((name) => !format.ownFiles?.test(name)))
    throw new TermpipeError(`${path}: the directory holds other files; choose a new name`);
  const fill = createDirectory(draft, path);
  guard(() => rmSync(draft, { recursive: true, force: true }));
  await fill(parts);
  const putInPlace = (): void => {
    const old = draftName(target);
    if (existsSync(target)) renameSync(target, old);
    renameSync(draft, target);
    rmSync(old, { recursive: true, force: true });
  };
  commit(() => onFile(path, putInPlace));
}
