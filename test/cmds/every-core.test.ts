import { gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { cast, test } from '../support/shell.js';

/**
 * Sets the number of cores, and logs what workers do. The main thread's lane begins only when a worker has a file, or it
 * would be done with these short ones first.
 */
const PRELOAD = `const fs = require('fs');
const threads = require('worker_threads');
const { openSync } = fs;
const { MessageChannel, Worker } = threads;
require('os').availableParallelism = () => Number(process.env.CORES);
threads.Worker = function (...given) {
  fs.appendFileSync('workers', '+');
  return new Worker(...given);
};
threads.MessageChannel = function () {
  const due = Date.now() + 60_000;
  while (!fs.existsSync('shared') && Date.now() < due) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  return new MessageChannel();
};
if (!threads.isMainThread) {
  fs.openSync = (path, ...rest) => {
    if (path.startsWith('d/')) fs.closeSync(openSync('shared', 'w'));
    return openSync(path, ...rest);
  };
}`;

const session = (n) =>
  Array.from({ length: 3 }, (_, at) => [
    at,
    'o',
    `\x1b]133;A\x07$ \x1b]133;B\x07make hit${n}\r\n\x1b]133;C\x07hit ${at} é\r\n\x1b]133;D${at ? `;${at}` : ''}\x07`,
  ]);

/** It counts as 10 MB of work, and takes next to none. */
const heavy = (n) => gzipSync(cast(session(n), { padding: ' '.repeat(1.2e6) }), { level: 0 });

function prepare(sh) {
  sh.write('preload.cjs', PRELOAD);
  sh.env.NODE_OPTIONS = `--require ${sh.path}/preload.cjs`;
  sh.env.CORES = '3';
  for (const n of [0, 1, 2, 3]) sh.write(`d/${n}.cast.gz`, heavy(n));
  for (let n = 10; n < 40; n++) {
    const ending = ['', '[9, "o", "cut', 'junk\n[9, "o", "x"]\n', '[1, "o", "back in time"]\n'][n % 4];
    sh.write(`d/in${n % 3}/${n}.cast`, cast(session(n)) + ending);
  }
}

const OTHERS = 'missing - <(cat d/in0/12.cast) /dev/null d/*.gz';

describe.concurrent('many files on every core', () => {
  test.for([
    `tgrep -r 'hit \\d' d ${OTHERS}`,
    `tcommands -r --failed --output --lenient d ${OTHERS}`,
    `tredact --check 'hit\\d+' d/*.gz d/in*/* ${OTHERS}`,
  ])('%s does as on one core', async (line, { sh }) => {
    prepare(sh);
    const run = (cores) => sh.out(`CORES=${cores} ${line} >out 2>&1; echo $?; cat out`, cast(session(7)));
    const plain = await run(1);
    expect(sh.has('workers')).toBe(false);
    expect(await run(3)).toBe(plain);
    expect(sh.has('shared')).toBe(true);
  });

  test('no worker is started for little work, or for one large file among small ones', async ({ sh }) => {
    prepare(sh);
    await sh.out('tgrep -r --lenient hit d/0.cast.gz d/in*');
    expect(sh.has('workers')).toBe(false);
  });

  test('no worker is started where addresses are limited', async ({ sh, skip }) => {
    if (process.platform !== 'linux') skip('only Linux enforces the limit');
    prepare(sh);
    await sh.out('ulimit -v 100000000; tgrep hit d/*.gz');
    expect(sh.has('workers')).toBe(false);
  });

  test('results do not wait for a pipe, and the files after it do', async ({ sh }) => {
    prepare(sh);
    sh.write('late.cast', cast([]));
    const job = sh.start('tgrep -l hit d/*.gz - late.cast');
    await eventually(() => job.stdout).toContain('d/3.cast.gz\n');
    sh.write('late.cast', cast(session(1)));
    job.stdin.end(cast(session(2)));
    expect(await job.done).toMatchObject({ status: 0, stdout: expect.stringMatching(/gz\nstdin\nlate.cast\n$/) });
  });

  test('a closed pipe is a quiet success', async ({ sh }) => {
    prepare(sh);
    sh.write('d/long.cast', cast([[1, 'o', 'hit\r\n'.repeat(50_000)]]));
    const { status, stderr } = await sh.run('tgrep hit d/*.gz d/long.cast d/long.cast | head -n 100');
    expect({ status, stderr, shared: sh.has('shared') }).toEqual({ status: 0, stderr: '', shared: true });
  });
});
