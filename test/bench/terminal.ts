// Recording and playing, on a real pty.
import { writeFileSync } from 'node:fs';
import { spawn } from 'node-pty';
import { makeCast, makeOutput } from './inputs.js';
import { against, median, row, shell } from './measure.js';

/** The median time from a key to its echo, in milliseconds. */
async function echoDelay(...command) {
  const pty = spawn(command[0], command.slice(1), {});
  const heard = () => new Promise((done) => (wake = done));
  let wake;
  pty.onData(() => wake());
  await heard();
  const delays = [];
  for (let n = 0; n < 500; n++) {
    await new Promise((done) => setTimeout(done, 2));
    const started = performance.now();
    pty.write('a');
    await heard();
    delays.push(performance.now() - started);
  }
  pty.kill();
  return median(delays);
}

export async function record() {
  makeOutput('lines.txt', 40e6, false);
  against('script', "script -q -T timing -c 'cat lines.txt' log", [
    ["trec --overwrite out.cast -c 'cat lines.txt'", 1 / 1.5, 120, 'trec, 40 MB of output'],
  ]);
  const echo = ['sh', '-c', 'stty raw -echo; printf ready; exec cat'];
  const bare = await echoDelay(...echo);
  const ours = await echoDelay('trec', '--overwrite', 'out.cast', '--', ...echo);
  row(
    "trec, a key's echo",
    `${(ours - bare).toFixed(2)} ms later (${ours.toFixed(2)} ms, ${bare.toFixed(2)} ms bare)`,
    'under 1 ms',
    ours - bare < 1,
  );
}

function firstOutput(file) {
  const started = performance.now();
  const pty = spawn('tplay', [file], {});
  return new Promise((done) => pty.onData(() => done(performance.now() - started))).finally(() => pty.kill());
}

export async function play(cast) {
  const { Player, readRecording } = await import(new URL('../../dist/library/index.js', import.meta.url));
  const player = new Player(await readRecording(cast));
  await player.seek('end');
  const delays = [];
  for (let n = 1; n <= 50; n++) {
    const started = performance.now();
    await player.seek(`${(n * 37) % 100}%`);
    delays.push(performance.now() - started);
  }
  player.stop();
  const slowest = Math.max(...delays);
  row(
    'a seek in big.cast, once indexed',
    `${median(delays).toFixed(0)} ms, at most ${slowest.toFixed(0)} ms`,
    'under 100 ms',
    slowest < 100,
  );
  const times = async (file) => median([await firstOutput(file), await firstOutput(file), await firstOutput(file)]);
  const big = await times(cast);
  const small = await times(makeCast('short.cast', 1000));
  row(
    'tplay, first output of big.cast',
    `${(big / small).toFixed(2)}x a short cast (${big.toFixed(0)} ms, ${small.toFixed(0)} ms)`,
    'at most 1.5x',
    big / small <= 1.5,
  );
}

export function replay() {
  const sends = [...'the quick brown fox jumps over a lazy dog'].map((key) => `send 150 "${key}"\n`);
  const start = `start "sh" "-c" "stty raw -echo; printf ready; dd bs=1 count=${sends.length} 2>/dev/null"`;
  writeFileSync('keys.td', `env "TERM" "xterm"\nwindow_size 80 24\n${start}\n${sends.join('')}expect_exit 0\n`);
  shell('treplay --update keys.td');
  against('tdreplay', 'tdreplay keys.td', [['treplay keys.td', 5, 150]], 3);
}
