import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';

export function shell(line, env = {}) {
  const { status, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', line], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, ...env },
  });
  if (status !== 0) throw new Error(`${line}: status ${status}: ${stderr}`);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median wall time of each command, in seconds. They take turns, so that a noisy moment falls on all. */
export function seconds(lines, runs = 3) {
  const once = (line) => {
    const started = performance.now();
    shell(line);
    return (performance.now() - started) / 1000;
  };
  const rounds = Array.from({ length: runs }, () => lines.map(once));
  return lines.map((_, n) => median(rounds.map((round) => round[n])));
}

/** The largest peak resident size among a command's Node processes, in MB. It takes a run of its own. */
export function megabytes(line) {
  rmSync('peaks', { force: true });
  writeFileSync(
    'peak.cjs',
    `process.on('exit', () => require('fs').appendFileSync(__dirname + '/peaks', process.resourceUsage().maxRSS + ' '))`,
  );
  shell(line, { NODE_OPTIONS: `--require "${process.cwd()}/peak.cjs"` });
  return (Math.max(...readFileSync('peaks', 'utf8').split(' ').map(Number)) * 1024) / 1e6;
}

/** Time and memory from one run. */
export function cost(line) {
  const started = performance.now();
  return { megabytes: megabytes(line), seconds: (performance.now() - started) / 1000 };
}

export function row(work, measured, target, met) {
  console.log(`${work.padEnd(46)} ${measured.padEnd(46)} ${target.padEnd(18)} ${met ? 'met' : 'MISSED'}`);
}

/** Compares commands with a peer. Each entry is a command, how many times as fast it should be, its MB and a label. */
export function against(name, peerLine, entries, runs = 9) {
  const [peer, ...times] = seconds([peerLine, ...entries.map(([line]) => line)], runs);
  for (const [n, [line, ratio, limit, label = line]] of entries.entries()) {
    const ours = times[n];
    const peak = megabytes(line);
    const measured = `${(peer / ours).toFixed(2)}x ${name} (${ours.toFixed(2)} s, ${peer.toFixed(2)} s), ${peak.toFixed(0)} MB`;
    row(label, measured, `${ratio.toFixed(2)}x, ${limit} MB`, peer / ours >= ratio && peak <= limit);
  }
}

/** Makes a value when it is first needed. */
export function lazy(make) {
  let value;
  return () => (value ??= make());
}
