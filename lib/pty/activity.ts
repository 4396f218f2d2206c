// What the processes on a pty are doing, from Linux's /proc. Elsewhere only silence can tell.
import { readdirSync, readFileSync } from 'node:fs';
import { ownsTerminal } from './process-state.js';

export interface Activity {
  /** One of them is running or wants to, or the program is ending and has not yet been reported. */
  readonly busy: boolean;
  /** One of them sleeps for a set time. */
  readonly dozing: boolean;
  /** One of them is blocked reading a terminal. Undefined if the system does not tell. */
  readonly reading: boolean | undefined;
  /** The program has the terminal, and shares it with no child. */
  readonly alone: boolean;
  /** A job that has not been stopped is in the background. */
  readonly background: boolean;
  /** The parents of those that have ended and have not been waited for. */
  readonly lateParents: readonly string[];
  /** All that have not ended, those in the background too. Empty if the system does not tell. */
  readonly processes: readonly Process[];
}

export interface Process {
  readonly pid: string;
  readonly inForeground: boolean;
}

/** Among a process's flags. */
const PF_EXITING = 0x4;

/** Empty if it cannot be read. */
export function readProcessFile(pid: string, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}

/** A process's own state is only that of its first thread, which in Go or Java mostly sleeps. */
function hasBusyThread(pid: string): boolean {
  try {
    return readdirSync(`/proc/${pid}/task`).some((thread) =>
      /\) [RD] [^)]*$/.test(readProcessFile(pid, `task/${thread}/stat`)),
    );
  } catch {
    return true; // It has just ended.
  }
}

/** Makes a function that looks at the session which a process leads. */
export function watchActivity(leader: number): () => Activity {
  if (process.platform !== 'linux')
    return () => ({
      busy: false,
      dozing: false,
      reading: undefined,
      alone: ownsTerminal(leader),
      background: false,
      processes: [],
      lateParents: [],
    });
  const strangers = new Set<string>();
  // A process that has just gone to sleep does not yet show where, which must not pass for a system that never does.
  let tellsPlaces = false;
  return () => {
    const found = {
      busy: false,
      dozing: false,
      reading: undefined as boolean | undefined,
      alone: true,
      background: false,
    };
    const processes: Process[] = [];
    const lateParents: string[] = [];
    // The list is read again at the end, since a process that came or went meanwhile is activity too.
    const listed = (): string[] => readdirSync('/proc').filter((name) => /^\d/.test(name) && !strangers.has(name));
    const members = listed().filter((pid) => {
      const [state = '', parent = '', group, session, , foreground, flags] = readProcessFile(pid, 'stat')
        .replace(/^.*\) /s, '')
        .split(' ');
      if (Number(session) !== leader && Number(pid) !== leader) return !strangers.add(pid);
      const place = readProcessFile(pid, 'wchan');
      const ending = state === '' || (Number(flags) & PF_EXITING) !== 0;
      found.busy ||= state === 'R' || state === 'D' || (ending && (state !== 'Z' || Number(pid) === leader));
      found.busy ||= hasBusyThread(pid);
      found.background ||= group !== foreground && Number(group) !== leader && state !== 'T' && state !== 'Z';
      if (!ending) processes.push({ pid, inForeground: group === foreground });
      if (state === 'Z' && Number(pid) !== leader) lateParents.push(parent);
      if (group !== foreground) return true;
      found.dozing ||= place.includes('nanosleep');
      tellsPlaces ||= place.length > 1;
      if (tellsPlaces) found.reading = found.reading === true || /tty_read|wait_woken/.test(place);
      found.alone &&= Number(pid) === leader;
      return true;
    });
    return {
      ...found,
      processes,
      lateParents,
      busy: found.busy || !members.includes(String(leader)) || listed().join() !== members.join(),
    };
  };
}
