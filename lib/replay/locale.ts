// What to do when this machine lacks a recording's locale or terminal type.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Environment } from '../pty/program.js';
import { isLocaleVariable } from '../record/saved-variables.js';
import { quote } from '../stream/errors.js';

/** Where glibc keeps the UTF-8 locale that even the smallest installation has. */
const NEUTRAL_LOCALES = ['/usr/lib/locale/C.utf8', '/usr/lib/locale/C.UTF-8'];

/** tput's status for a terminal that it does not know. */
const UNKNOWN_TERMINAL = 3;

const isUtf8 = (name: string): boolean => /^([\w-]+\.)?utf-?8(@\w+)?$/i.test(name);

/** The locales that a program would load, apart from those that every system has. */
function localesOf(env: Environment): string[] {
  const variables = env.LC_ALL ? ['LC_ALL'] : Object.keys(env).filter(isLocaleVariable);
  const names = variables.flatMap((variable) => (variable === 'LANGUAGE' ? [] : (env[variable] ?? [])));
  return [...new Set(names)].filter((name) => !['', 'C', 'POSIX'].includes(name));
}

const answers = new Map<string, boolean>();

/** Asks the system once for each question. Without the program that answers, nothing counts as missing. */
function lacks(kind: 'locale' | 'terminal', name: string, given: Environment): boolean {
  const { LOCPATH, LOCALE_ARCHIVE, TERMINFO, TERMINFO_DIRS, HOME } = given;
  const env = { PATH: process.env.PATH, LOCPATH, LOCALE_ARCHIVE, TERMINFO, TERMINFO_DIRS, HOME };
  const ask = (): boolean => {
    if (kind === 'terminal')
      return spawnSync('tput', ['longname'], { env: { ...env, TERM: name } }).status === UNKNOWN_TERMINAL;
    const run = spawnSync('locale', ['charmap'], { env: { ...env, LC_ALL: name }, encoding: 'utf8' });
    // glibc complains; macOS falls back to ASCII without a word.
    return run.status === 0 && (run.stderr !== '' || (isUtf8(name) && run.stdout.trim() !== 'UTF-8'));
  };
  const question = JSON.stringify([kind, name, env]);
  const answer = answers.get(question) ?? ask();
  answers.set(question, answer);
  return answer;
}

export interface StandIn {
  /** Variables to add. */
  readonly env: Environment;
  /** What the user should know. */
  readonly warnings: readonly string[];
  readonly remove: () => void;
}

/**
 * Lends C.UTF-8 the names of missing UTF-8 locales, so that the program has both the recorded variables and the
 * recorded character set. LOCPATH hides glibc's archive, so that is done only where no other locale is needed.
 */
export function standInFor(env: Environment): StandIn {
  const locales = localesOf(env);
  const missing = locales.filter((name) => lacks('locale', name, env));
  const neutral = NEUTRAL_LOCALES.find((path) => existsSync(path));
  const lends =
    neutral !== undefined &&
    missing.length > 0 &&
    missing.every(isUtf8) &&
    locales.every((name) => missing.includes(name) || name.startsWith('C.'));
  const warnings = missing.map(
    (name) =>
      `the locale ${quote(name)} is not installed${lends ? ', so C.UTF-8 stands in for it' : '; install it, or set LC_ALL with --env'}`,
  );
  if (env.TERM && lacks('terminal', env.TERM, env))
    warnings.push(
      `the terminal type ${quote(env.TERM)} is not installed; install its terminfo, or set TERM with --env`,
    );
  if (!lends) return { env: {}, warnings, remove: () => undefined };
  const folder = mkdtempSync(join(tmpdir(), 'termpipe-locales-'));
  for (const name of missing) symlinkSync(neutral, join(folder, name));
  return { env: { LOCPATH: folder }, warnings, remove: () => rmSync(folder, { recursive: true, force: true }) };
}
