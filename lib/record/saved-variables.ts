// Which of a program's environment variables go into the header of its recording.
import type { Environment } from '../pty/program.js';

/** The categories are POSIX's and glibc's. Other names that begin with LC_ only ride along through ssh, and may be private. */
const CATEGORIES =
  'ALL|COLLATE|CTYPE|MESSAGES|MONETARY|NUMERIC|TIME|ADDRESS|IDENTIFICATION|MEASUREMENT|NAME|PAPER|TELEPHONE';
const LOCALE_VARIABLE = new RegExp(`^(LANG|LANGUAGE|LC_(${CATEGORIES}))$`);

export const isLocaleVariable = (name: string): boolean => LOCALE_VARIABLE.test(name);

/**
 * The header's `env`: the variables in `names`, by default SHELL and TERM. A recording `forReplay` always has TERM
 * and the locale too. If no locale is set, LANG is saved as empty, which tells that from a locale that was not saved.
 */
export function savedVariables(
  env: Environment,
  { forReplay, names = [] }: { readonly forReplay: boolean; readonly names?: readonly string[] },
): Record<string, string> {
  const chosen = names.length > 0 ? names : ['SHELL', 'TERM'];
  const locale = Object.keys(env).filter((name) => isLocaleVariable(name) && env[name] !== undefined);
  const all = forReplay ? [...chosen, 'TERM', ...locale.sort()] : chosen;
  const saved = Object.fromEntries(all.flatMap((name) => (env[name] === undefined ? [] : [[name, env[name]]])));
  return forReplay && locale.length === 0 ? { ...saved, LANG: '' } : saved;
}
