// A large screen that never rests, as a GIF: on two cores against one, and against an optimiser.
import { statSync, writeFileSync } from 'node:fs';
import { random, words } from './inputs.js';
import { megabytes, row, seconds, shell } from './measure.js';

const ROWS = 72;
const PANE = 108;

/** 15 seconds of a log viewer at 216x72. The left pane scrolls in every picture; the right is a table of figures. */
function makeBusyScreen(path) {
  const pick = random();
  const log = [];
  const lines = [{ version: 2, width: 2 * PANE, height: ROWS }];
  for (let n = 0; n < 300; n++) {
    log.splice(0, 1 + pick(3));
    while (log.length < ROWS)
      log.push(
        `\x1b[2m12:${10 + (n >> 3)}:${10 + pick(50)}\x1b[0;3${1 + pick(6)}m ${words(pick, 1).padEnd(7)}\x1b[m${words(pick, 2 + pick(6)).padEnd(PANE - 17)}│`,
      );
    const rows = log.map((line, at) => {
      const figures = `\x1b[4${at % 2 ? 9 : 0}m ${words(pick, 2).padEnd(40)}${`${pick(100_000)} ms`.padStart(12)}\x1b[m`;
      return `\x1b[${at + 1}H${line}${n === 0 || pick(10) === 0 ? figures : ''}`;
    });
    lines.push([n * 0.051, 'o', rows.join('')]);
  }
  writeFileSync(path, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  return path;
}

export function gif() {
  const line = `trender-gif ${makeBusyScreen('busy.cast')}`;
  const pinned = [`taskset -c 0 ${line} -o one.gif`, `taskset -c 0,1 ${line} -o two.gif`];
  const [one, two] = seconds(pinned);
  shell('cmp one.gif two.gif && gifsicle -O3 two.gif -o optimised.gif');
  const speed = `${(one / two).toFixed(2)}x one core (${two.toFixed(2)} s, ${one.toFixed(2)} s), ${megabytes(pinned[1]).toFixed(0)} MB`;
  row('trender-gif, busy 216x72, two cores', speed, '1.30x', one / two >= 1.3);
  const [ours, theirs] = ['two.gif', 'optimised.gif'].map((file) => statSync(file).size / 1e6);
  const size = `${(ours / theirs).toFixed(3)}x gifsicle -O3 (${ours.toFixed(1)} MB, ${theirs.toFixed(1)} MB)`;
  row('the size of that GIF', size, 'at most 1.05x', ours / theirs <= 1.05);
}
