// Files that are known and cannot be read. Each is refused by name, so that its text is not passed off as a session.
import type { FileFormat } from '../definition.js';

const refused = (detect: NonNullable<FileFormat['detect']>, problem: string): FileFormat => ({
  detect,
  certainty: 'certain',
  read: (_, { damage }) => Promise.reject(damage.error(undefined, problem)),
});

/** An instruction is `LENGTH.VALUE` elements between commas, and the first is its name. */
function isGuacamole(text: string): boolean {
  const [, length, name] = /^(\d{1,2})\.([a-z]+)(?:,\d+\.|;\d+\.[a-z])/.exec(text) ?? [];
  return name?.length === Number(length) && text.includes(';');
}

export const guacamoleDump = refused(
  (_, text) => isGuacamole(text),
  "this is a Guacamole protocol dump, which holds pictures and no text; read the session's typescript, or make a video with guacenc",
);

export const asciinemaFrames = refused(
  (_, text) => /^\s*\[\s*\[\s*[\d.e-]+\s*,\s*\{\s*"(?:lines|cursor)"\s*:\s*\{/.test(text),
  "these are asciinema's screen frames from before asciicast v1, which cannot be read; get the recording as a cast",
);

/** The first record opens terminal 0, and has no length or direction. The second writes, runs or closes. */
export const cowrie = refused(
  (head) => /^\x01\0{15}[^]{7}\0[\x02-\x04]\0{7}/.test(head.toString('latin1', 0, 32)),
  "this is a Cowrie or Kippo tty log, which cannot be read; convert it with Cowrie's asciinema command",
);

export const sudoTiming = refused(
  (_, text) => /^(?:[0-7] \d+\.\d{9} (?:\d+|\d+ \d+|[A-Z]+)\n)+[\d. ]*$/.test(text),
  'this is the timing file of a sudo I/O log; name its directory',
);

export const sudoDetails = refused(
  (_, text) => /^\{\s*"timestamp":\s*\{\s*"seconds"[^]*"(?:runargv|submituser)":/.test(text) && !/\}\r?\n\{/.test(text),
  "this is the log.json of a sudo I/O log; name the session's directory",
);
