// The environment that a replayed program gets.
import { terminalType } from '../formats/asciicast/v3.js';
import type { Environment } from '../pty/program.js';
import { isLocaleVariable } from '../record/saved-variables.js';
import type { Header } from '../stream/header.js';

/** They describe the caller's terminal and not the replay's. DISPLAY goes as in tdreplay, so that no window opens. */
const OF_THE_CALLER = ['DISPLAY', 'COLUMNS', 'LINES'];

/** The caller's variables, then the recorded ones, then those `given`. A recorded locale replaces the caller's whole. */
export function environmentOf(header: Header, given: Environment): Environment {
  const recorded = Object.entries(header.env ?? {});
  const hasLocale = recorded.some(([name]) => isLocaleVariable(name));
  const inherited = Object.entries(process.env).filter(
    ([name]) => !OF_THE_CALLER.includes(name) && !(hasLocale && isLocaleVariable(name)),
  );
  return {
    ...Object.fromEntries(inherited),
    ...Object.fromEntries(recorded.filter(([name, value]) => name !== 'LANG' || value !== '')),
    TERM: terminalType(header) ?? process.env.TERM ?? 'xterm-256color',
    ...given,
  };
}
