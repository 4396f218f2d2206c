// `make bench`, or `make bench ONLY=NAME`. termpipe-performance(7) gives the method.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { cores } from './folder.js';
import { gif } from './gif.js';
import { makeCast, makeSession } from './inputs.js';
import { scale } from './scale.js';
import { screen } from './screen.js';
import { tape } from './tape.js';
import { play, record, replay } from './terminal.js';
import { live } from './live.js';
import { against, lazy, row, seconds, shell } from './measure.js';

const cast = lazy(() => makeCast('big.cast', 60e6));
const againstJq = (entries) =>
  against('jq', `jq -c 'if type == "array" then .[0] /= 2 else . end' ${cast()}`, entries, 5);

const SUITES = {
  start() {
    shell(`head -n 21 ${makeCast('short.cast', 1000)} > twenty.cast`);
    const [node, ours] = seconds(['node -e 0', 'tspeed 2 twenty.cast'], 41).map((time) => time * 1000);
    row(
      'tspeed 2, 20 events',
      `${(ours / node).toFixed(2)}x the time of node (${ours.toFixed(0)} ms, ${node.toFixed(0)} ms)`,
      'at most 1.6x',
      ours / node <= 1.6,
    );
  },
  formats() {
    // This cast makes 60 MB of ttyrec.
    shell(`tconvert ${makeCast('long.cast', 70e6)} -o big.ttyrec`);
    againstJq(['tconvert --to v2 big.ttyrec', 'tconvert --to ttyrec long.cast'].map((line) => [line, 4, 120]));
  },
  render() {
    for (const [command, limit] of [
      ['trender-svg', 1],
      ['trender-gif', 3],
    ]) {
      const [time] = seconds([`${command} ${makeSession('minute.cast')}`]);
      row(`${command} minute.cast`, `${time.toFixed(2)} s`, `under ${limit} s`, time < limit);
    }
  },
  screen: () => screen(cast()),
  record,
  replay,
  tape,
  live,
  scale,
  cores,
  gif,
  play: () => play(cast()),
  edit() {
    const each = (ratio, ...filters) => filters.map((filter) => [`${filter} big.cast`, ratio, 100]);
    const copy = 'node -e "process.stdin.pipe(process.stdout)"';
    againstJq([
      ...each(15, 'tspeed 2', 'tmaximum 5ms', 'tcut -s 100 -e 3000', 'tcat'),
      ['tcat big.cast | tspeed 2 | tcut -s 100 -e 200 | tmaximum 5ms', 5, 100, 'tcat | tspeed | tcut | tmaximum'],
      ['termpipe cat big.cast then speed 2 then cut -s 100 -e 200 then maximum 5ms', 10, 100, 'the same as a chain'],
      [`${copy} < big.cast | ${copy} | ${copy} | ${copy}`, 5, 100, 'four Node processes that only copy'],
      ...each(10, 'tminimum 5ms', 'tquantize 1ms 9ms 5ms', 'tcopy -s 100'),
      ...each(5, "ttext-merge '^\\d+ alpha'", "ttext-delete 'error \\w+'", "ttext-replace 'cache (\\w+)' '\\1'"),
      ['cat big.cast | tredact', 2, 150],
    ]);
  },
};

const folder = mkdtempSync(join(tmpdir(), 'termpipe-bench-'));
process.chdir(folder);
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}. "2.00x jq" is twice as fast as jq.`);
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES)) await SUITES[name]();
} finally {
  rmSync(folder, { recursive: true });
}
