// Generates the benchmark's inputs. They are the same on every run.
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';

const WORDS = 'alpha build cache delta error fetch graph index kernel linker module object parser query router'.split(
  ' ',
);

/** A small linear congruential generator. */
export function random(seed = 1) {
  return (below) => {
    seed = (seed * 48271) % 2147483647;
    return (seed >> 4) % below;
  };
}

export function generate(path, bytes, first, line, linesPerWrite = 1000) {
  const fd = openSync(path, 'w');
  const pick = random();
  for (let written = writeSync(fd, first), n = 0; written < bytes;) {
    written += writeSync(fd, Array.from({ length: linesPerWrite }, () => line(pick, n++)).join(''));
  }
  closeSync(fd);
  return path;
}

export const words = (pick, count) => Array.from({ length: count }, () => WORDS[pick(WORDS.length)]).join(' ');

/** One short line of output per event, a quarter of them coloured. 60 MB is about 700,000 events. */
export function makeCast(path, bytes) {
  let time = 0;
  return generate(path, bytes, '{"version":2,"width":80,"height":24}\n', (pick, n) => {
    time += pick(20_000);
    const text = pick(4) === 0 ? `\x1b[3${pick(8)}m${words(pick, 2)}\x1b[0m ${words(pick, 5)}` : words(pick, 8);
    return `[${(time / 1e6).toFixed(6)}, "o", ${JSON.stringify(`${n} ${text}\r\n`)}]\n`;
  });
}

/** Terminal output in lines of about 60 characters. */
export function makeOutput(path, bytes, coloured) {
  return generate(path, bytes, '', (pick, n) =>
    coloured
      ? `\x1b[1;3${pick(8)}m${n}\x1b[0m ${words(pick, 3)} \x1b[3${pick(8)}m${words(pick, 2)}\x1b[0m ${words(pick, 3)}\r\n`
      : `${n} ${words(pick, 8)}\r\n`,
  );
}

/** A program such as top, which draws ten of its rows again in each event, and never scrolls. */
export function makeFullScreen(path, bytes) {
  const start = '{"version":2,"width":80,"height":24}\n[0, "o", "\\u001b[?1049h"]\n';
  return generate(path, bytes, start, (pick, n) => {
    const row = () => `\x1b[${1 + pick(24)};1H\x1b[3${pick(8)}m${pick(10_000)}\x1b[m ${words(pick, 7)}\x1b[K`;
    return `[${n / 10}, "o", ${JSON.stringify(Array.from({ length: 10 }, row).join(''))}]\n`;
  });
}

/** A minute at 80x24: commands typed key by key, each followed by a second of coloured lines that scroll. */
export function makeSession(path, minutes = 1) {
  const pick = random();
  const events = [];
  for (let time = 0; time < 60 * minutes - 3; time += 0.5) {
    for (const key of `$ ${words(pick, 3)}`) {
      time += 0.08;
      events.push([time, 'o', key]);
    }
    for (let line = 0; line < 40; line++) {
      time += 0.025;
      events.push([time, 'o', `\r\n\x1b[3${pick(8)}m${words(pick, 2)}\x1b[m ${words(pick, 6)}`]);
    }
    events.push([time, 'o', '\r\n']);
  }
  writeFileSync(
    path,
    [{ version: 2, width: 80, height: 24 }, ...events].map((line) => `${JSON.stringify(line)}\n`).join(''),
  );
  return path;
}
