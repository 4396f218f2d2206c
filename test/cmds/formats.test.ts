import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { cast, letters, outputOf, parseCast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const OURS = cast(
  [
    [0.01, 'o', 'one é\r\n'],
    [0.02, 'i', 'k'],
    [0.03, 'o', 'two\r\n'],
    [0.04, 'x', '0'],
  ],
  { env: { TERM: 'vt100' } },
);

describe.concurrent('recordings by other programs', () => {
  test.for([
    ['script', 'script -q -T t -c ./run log', 'log --timing t', ''],
    ['script', 'script -q -m advanced -T t -c ./run log', 't', ''],
    ['script', 'script -q -T t -B log -c ./run', '--log-io log --timing t', 'abc\r'],
    ['script', 'script -q -T t -I keys -O log -c ./run', 'log --timing t --log-in keys', 'abc\r'],
    ['script', 'script -q -T t -I keys -O log -c ./run', 't', 'abc\r'],
    ['script', 'script -q -c ./run log', 'log', ''],
    ['ttyrec', 'ttyrec -e ./run out', 'out', ''],
    ['termrec', 'termrec -e ./run out.ttyrec.bz2', 'out.ttyrec.bz2', ''],
    ['tdrecord', 'tdrecord -o out ./run', 'out', 'abc\r'],
  ])('%s: %s', async ([program, record, source, input], { sh, needs }) => {
    needs(program);
    sh.write('run', '#!/bin/sh\nstty raw -echo; printf "ready é"; head -c 4 >/dev/null; printf " done"; sleep 0.2');
    const terminal = await openTerminal(sh, { cols: 90, rows: 30 });
    terminal.enter(`chmod +x run; ${record}`);
    await terminal.sees('ready é');
    terminal.type('abc\r');
    await terminal.sees('status=');
    const { status, stdout, stderr } = await sh.run(`tcat ${source}`);
    const { header, events } = parseCast(stdout);
    expect(status).toBe(0);
    expect(stderr).toBe('');
    expect(outputOf(events)).toBe('ready é done');
    expect(outputOf(events, 'i')).toEqual(input);
    expect(header.width).toBe(program === 'ttyrec' ? 80 : 90);
  });

  test('timing that covers only the last appended session is used for that one', async ({ sh, needs }) => {
    needs('script');
    await sh.out("script -q -T t -c 'echo first' log; script -q -a -T t -c 'echo second; exit 3' log");
    const events = await sh.events('cat log | tcat --timing <(gzip < t)');
    expect(events).toEqual([
      [0, 'o', 'first\r\n'],
      [expect.toSatisfy((time) => time > 0), 'o', 'second\r\n'],
      [events[1][0], 'x', '3'],
    ]);
  });

  test.for([
    ['scriptreplay', '--to script --timing t -o log', 'scriptreplay t log'],
    ['scriptreplay', '--to script --timing t --logging-format advanced -o log', 'scriptreplay t log'],
    ['scriptreplay', '--to script --timing t --log-io log', 'scriptreplay -T t -B log'],
    ['ttyplay', '-o out.ttyrec', 'ttyplay out.ttyrec'],
    ['tdview', '-o out.td', 'tdview out.td'],
    ['asciinema', '--to v1 -o out', 'asciinema play out'],
  ])('%s plays ours: %s', async ([program, options, play], { sh, needs }) => {
    needs(program);
    await sh.out(`tconvert ${options}`, OURS);
    const terminal = await openTerminal(sh);
    terminal.enter(play);
    await terminal.sees(/^one é\ntwo\n+status=0/);
  });
});

describe.concurrent('compression', () => {
  const many = cast(Array.from({ length: 20_000 }, (_, n) => [n, 'o', String(n * n)]));

  test.for(['gzip', 'bzip2 -1', 'xz', 'zstd', 'zip -q'])(
    '%s: on a pipe, joined, cut off, and as timing',
    async (compress, { sh, needs }) => {
      needs(compress.split(' ')[0]);
      sh.write('in', many);
      const whole = await sh.out('tcat in');
      const members = compress.startsWith('zip')
        ? `${compress} < in`
        : `{ head -n 9 in | ${compress}; tail -n +10 in | ${compress}; }`;
      expect(await sh.run(`${members} | tee packed | tcat`)).toMatchObject({ stdout: whole, stderr: '' });
      const { status, stdout, stderr } = await sh.run('head -c -2000 packed | tcat');
      expect(status).toBe(0);
      expect(stdout.length > whole.length / 2 && whole.startsWith(stdout)).toBe(true);
      expect(stderr).toMatch(/^[^\n]*cut off[^\n]*\n$/);
      await sh.out(`tconvert in --to script --timing t -o log; ${compress} < t > t.z; ${compress} < log > log.z`);
      expect(await sh.events('tcat log.z --timing t.z')).toEqual(parseCast(whole).events);
    },
  );

  test.for(['gzip -1', 'bzip2 -1', 'xz -0', 'zstd', 'zip -q'])(
    '%s: a bomb meets the limit for an event',
    async (compress, { sh, needs }) => {
      needs(compress.split(' ')[0]);
      sh.write('head', `${cast([])}[1, "o", "`);
      await sh.out(`head -c 70000000 /dev/zero | cat head - | ${compress} > bomb`);
      expect(await sh.run('tcat bomb')).toMatchObject({ status: 2, stderr: expect.stringContaining('64 MiB') });
    },
  );
});

describe.concurrent('raw input and output', () => {
  test('only some commands take a plain log', async ({ sh }) => {
    for (const line of ['tcat', 'tconvert', 'tstatus', 'tgrep log', 'trender-text', 'tspeed 2 --from raw'])
      await sh.out(line, 'a log\n');
    expect(await sh.run('tspeed 2', 'a log\n')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--from raw'),
    });
  });

  test('a live pipe is timed by arrival', async ({ sh }) => {
    const job = sh.start('tcat --geometry 100x30');
    job.stdin.write('one\n');
    await eventually(() => job.stdout).toContain('one\\r\\n');
    job.stdin.end('two\n');
    const { header, events } = parseCast((await job.done).stdout);
    expect(header.width).toBe(100);
    expect(events[1][0] > events[0][0]).toBe(true);
  });

  test('a CR late in a file does not stop the mending', async ({ sh }) => {
    sh.write('log', `${'line\n'.repeat(30_000)}\r`);
    expect(await sh.out('tconvert --to raw log | wc -c')).toMatch(/^ *180001\n/);
  });

  test('binary output to a terminal is refused', async ({ sh }) => {
    sh.write('in', cast(letters(1)));
    const terminal = await openTerminal(sh);
    terminal.enter('tconvert --to ttyrec in');
    await terminal.sees(/binary[^]*status=2/);
  });

  test('a textcast replaces only another textcast', async ({ sh }) => {
    sh.write('in', cast(letters(1, 2)));
    sh.write('other/notes', 'mine');
    expect(await sh.out('tconvert --to textcast in -o dir; tconvert --to textcast dir -o dir; trender-text dir')).toBe(
      'ab\n',
    );
    expect(await sh.run('tconvert --to textcast in -o other')).toMatchObject({ status: 2 });
    expect(sh.list()).toEqual(['dir', 'in', 'other']);
    expect(sh.list('other')).toEqual(['notes']);
  });
});
