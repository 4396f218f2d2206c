import { describe, expect } from 'vitest';
import { cast, test } from '../support/shell.js';

const HIT = cast([[1, 'o', 'hit\r\n']]);

describe.concurrent('several files', () => {
  test('-r finds each recording once, in order, and nothing else', async ({ sh }) => {
    sh.write('d/b.cast', HIT);
    sh.write('d/a/unnamed', HIT);
    sh.write('d/notes.txt', 'hit\n');
    sh.write('d/README.md', `hit\n${HIT}`);
    sh.write('d/empty', '');
    sh.write('d/plain.script', 'hit\n');
    sh.write('d/quiet.typescript', 'hit\r\n');
    sh.write('d/package.json', '{"name":"hit","version":"1.0.0"}');
    sh.write('d/other.json', '{"version":1,"hit":true}');
    sh.write('d/tsconfig.json', '{ // hit\n"a":1}');
    sh.write('d/.git/index', 'DIRC\0\0\0\x02');
    sh.write('d/s/log', 'Script started on 2024-01-01 10:00:00+00:00 [COLUMNS="80" LINES="24"]\nhit\r\n');
    sh.write('d/s/times', 'H 0.000000 COLUMNS 80\nH 0.000000 LINES 24\nH 0.000000 OUTPUT_LOG log\nO 1.000000 5\n');
    await sh.out(`cd d; ln -s .. a/loop; ln -s gone dangling; mkfifo pipe; gzip <b.cast >c.gz
      tconvert b.cast --to textcast -o t; tconvert b.cast -o classic.script`);
    sh.write('d/classic.timing', '1.000000 5\n');
    const { status, stdout } = await sh.run('cd d; tgrep -rl hit');
    expect({ status, names: stdout.split('\n') }).toEqual({
      status: 0,
      names: ['a/unnamed', 'b.cast', 'c.gz', 'classic.script', 'quiet.typescript', 's/times', 't', ''],
    });
  });

  test('a damaged recording is an error, after which the walk goes on', async ({ sh }) => {
    sh.write('d/a', `${HIT}junk\n[2,"o","x"]\n`);
    sh.write('d/b.cast', '[1,"o","no header"]\n');
    sh.write('d/c.cast', HIT);
    expect(await sh.run('tgrep -rc hit d')).toMatchObject({
      status: 2,
      stdout: 'd/c.cast:1\n',
      stderr: expect.stringMatching(/^tgrep: d\/a:3: .*\ntgrep: d\/b.cast:1: .*\n$/),
    });
  });

  test('no error is lost when it shares a pipe with a slow reader', async ({ sh }) => {
    sh.write('a', HIT);
    // The shell reads a byte at a time.
    const count = 'n=0; while read -r line; do n=$((n + 1)); done; echo $n';
    const { stdout } = await sh.run(
      `tgrep hit a $(seq -f '${'x'.repeat(200)}/${'y'.repeat(200)}/%g' 1000) 2>&1 | { ${count}; }`,
    );
    expect(stdout).toBe('1001\n');
  });

  test('tstatus describes each, and goes on after a missing one', async ({ sh }) => {
    sh.write('a', HIT);
    sh.write('b', HIT);
    expect(await sh.run('tstatus a missing b')).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/^Input: a\n.*\n\nInput: b\n/s),
    });
    expect(await sh.out('tstatus --json a b')).toMatch(/^\{"input":"a".*\n\{"input":"b".*\n$/);
  });
});
