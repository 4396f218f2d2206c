import { accessSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Hooks } from '../pty/session.js';
import { fileError, TermpipeError } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';

/** From lib/build/loader.ts, because a cached script has no import() of its own. */
declare const importModule: (url: string) => Promise<Record<string, unknown>>;

const NAMES = ['setup', 'input', 'output', 'resize', 'readError', 'cleanup'];

/** Loads the user's module, whose hooks are its default export or its named ones. */
export async function loadHooks(path: string): Promise<Hooks> {
  let exported: Record<string, unknown>;
  try {
    accessSync(path);
    exported = await importModule(pathToFileURL(resolve(path)).href);
  } catch (error) {
    throw fileError(path, error);
  }
  const hooks = isRecord(exported.default) ? exported.default : exported;
  if (NAMES.some((name) => typeof hooks[name] === 'function')) return hooks;
  throw new TermpipeError(`${path}: the module has no hook; export one of ${NAMES.join(', ')}`);
}
