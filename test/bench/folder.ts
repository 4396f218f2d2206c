// A folder of recordings of many kinds and sizes, searched on one core and on two.
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { gzipSync } from 'node:zlib';
import { generate, random, words } from './inputs.js';
import { megabytes, row, seconds, shell } from './measure.js';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));

/** What a command prints, as the texts of its events. */
const PROGRAMS = {
  log: (pick) => times(200, (n) => `${n} ${words(pick, 3 + pick(12))}\r\n`),
  build: (pick) =>
    times(10, () => times(20, () => `\x1b[1;3${pick(8)}m✓ ${words(pick, 2)}\x1b[m ${words(pick, 5)}\r\n`).join('')),
  download: (pick) => [...times(100, (n) => `\r\x1b[K${n}% [${'='.repeat(n / 4)}>] ${words(pick, 2)}`), '\r\n'],
  editor: (pick) => [
    '\x1b[?1049h',
    ...times(10, () => times(20, (n) => `\x1b[${n + 1}H\x1b[3${pick(8)}m${words(pick, 6)}\x1b[m\x1b[K`).join('')),
    '\x1b[?1049l',
  ],
};

/** Makes a function that gives the lines of one more command of a shell session, typed key by key. */
function shellSession(programs) {
  let time = 0;
  return (pick) => {
    const program = programs[pick(programs.length)];
    const lines = ['$ ', ...`${program} ${words(pick, 3)}`, '\r\n', ...PROGRAMS[program](pick)].map((output) => {
      time += output.length === 1 ? 80_000 : 1000 + pick(20_000);
      return `[${(time / 1e6).toFixed(6)}, "o", ${JSON.stringify(output)}]\n`;
    });
    return lines.join('');
  };
}

const header = (width, height) => `${JSON.stringify({ version: 2, width, height })}\n`;

export const makeShell = (path, bytes) => generate(path, bytes, header(80, 24), shellSession(Object.keys(PROGRAMS)), 1);

/** Most are short and a few are long. One in ten is compressed, and counts by its size before that. */
export function makeFolder(path, count, bytes) {
  const pick = random();
  const shares = times(count, () => 2 ** (pick(700) / 100));
  const total = shares.reduce((sum, share) => sum + share);
  for (const [n, share] of shares.entries()) {
    const programs = Object.keys(PROGRAMS).filter((name) => name === 'log' || pick(2) === 0);
    const command = shellSession(programs);
    let text = header(80 + 40 * pick(3), 24 + 12 * pick(3));
    while (text.length < (bytes * share) / total - 6000) text += command(pick);
    text += `[9999, "o", "${n % 7 ? 'done' : 'panic'}"]\n`;
    const name = `${path}/host${n % 12}/${n}.cast`;
    mkdirSync(`${path}/host${n % 12}`, { recursive: true });
    if (n % 10 === 0) writeFileSync(`${name}.gz`, gzipSync(text));
    else writeFileSync(name, text);
  }
  return path;
}

export function cores() {
  if (availableParallelism() < 2) throw new Error('this needs two cores');
  const line = `tgrep -r 'panic|error error error' ${makeFolder('recordings', 600, 100e6)}`;
  const pinned = ['0', '0,1'].map((list) => `taskset -c ${list} ${line}`);
  shell(`cmp <(${pinned[0]}) <(${pinned[1]})`);
  const [one, two] = seconds(pinned, 5);
  const measured = `${(one / two).toFixed(2)}x one core (${two.toFixed(2)} s, ${one.toFixed(2)} s), ${megabytes(pinned[1]).toFixed(0)} MB`;
  row('tgrep -r, 600 recordings, two cores', measured, '1.60x', one / two >= 1.6);
}
