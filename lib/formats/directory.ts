import { appendFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { draftName, type Guard, onFile } from '../io/sink.js';
import { TermpipeError } from '../stream/errors.js';
import type { Part } from '../stream/recording.js';

/** Writes a textcast beside its target, and then puts it in place. It replaces nothing but another textcast. */
export async function writeDirectory(parts: AsyncIterable<Part>, path: string, guard: Guard): Promise<void> {
  if (path === '-') throw new TermpipeError('a textcast is a directory; name it with -o');
  const target = resolve(path);
  const draft = draftName(target);
  onFile(path, () => {
    if (existsSync(target) && readdirSync(target).some((name) => !/^(index|\d+)$/.test(name))) {
      throw new TermpipeError(`${path}: the directory holds other files; choose a new name`);
    }
    mkdirSync(draft);
  });
  guard(() => rmSync(draft, { recursive: true, force: true }));
  for await (const { file, data } of parts) onFile(path, () => appendFileSync(join(draft, file), data));
  onFile(path, () => {
    const old = draftName(target);
    if (existsSync(target)) renameSync(target, old);
    renameSync(draft, target);
    rmSync(old, { recursive: true, force: true });
  });
}
