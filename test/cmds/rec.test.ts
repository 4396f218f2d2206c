import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { outputOf, parseCast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

describe.concurrent('trec with no terminal', () => {
  test('records the output, the size and the exit status, and returns it', async ({ sh }) => {
    const { status, stdout } = await sh.run(`LC_ALL=C trec --cols 33 --rows 7 -- sh -c 'stty size; exit 3'`);
    const { header, events } = parseCast(stdout);
    expect(header).toEqual({
      version: 2,
      width: 33,
      height: 7,
      timestamp: expect.any(Number),
      command: "sh -c 'stty size; exit 3'",
      env: { SHELL: '/bin/sh', TERM: 'xterm-256color' },
    });
    expect(status).toBe(3);
    expect(outputOf(events)).toBe('7 33\r\n');
    expect(events.at(-1).slice(1)).toEqual(['x', '3']);
  });

  test('a signal gives 128 + its number', async ({ sh }) => {
    expect((await sh.run(`trec -c 'kill -KILL $$'`)).status).toBe(137);
  });

  test('passes on piped input and its end, long lines too', async ({ sh }) => {
    const input = `${'short\n'.repeat(20_000)}${'x'.repeat(20_000)}\nunfinished`;
    await sh.out(`trec -c 'cat > got; cat'`, input);
    expect(sh.read('got')).toBe(input);
  });

  test('an interactive shell ends with its piped input', async ({ sh }) => {
    expect(await sh.out('trec -- bash --norc | trender-text', 'sleep 0.3; echo $((6 * 7))\n')).toMatch(/^42$/m);
  });

  test('ends with the program, even if a background process holds the pty and input stays open', async ({ sh }) => {
    const job = sh.start(`trec -c 'trap "" HUP; (while echo; do sleep 0.1; done) & echo done'`);
    expect(outputOf(parseCast((await job.done).stdout).events)).toContain('done');
  });

  test('loses nothing behind a slow reader', async ({ sh }) => {
    const slow =
      'while dd bs=500000 count=1 iflag=fullblock status=none > part && [ -s part ]; do cat part; sleep 0.05; done';
    expect(
      await sh.out(`trec -c 'head -c 12000000 /dev/zero | tr "\\0" a' | ${slow} | tconvert --to raw | wc -c`),
    ).toMatch(/^ *12000000\n/);
  });

  test('never overwrites without --overwrite, and leaves no file when it cannot start', async ({ sh }) => {
    sh.write('old.cast', 'old');
    expect(await sh.run('trec old.cast -c true')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--overwrite'),
    });
    expect(await sh.run('trec --overwrite old.cast -- no-such-program')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not on PATH'),
    });
    expect(sh.read('old.cast')).toBe('old');
    expect(await sh.out('trec --overwrite -o old.cast -c "echo new"')).toBe('new\r\n');
    expect(outputOf(parseCast(sh.read('old.cast')).events)).toBe('new\r\n');
  });

  test.for(['SIGHUP', 'SIGTERM', 'SIGKILL'])('after %s the file has all that was received', async (signal, { sh }) => {
    const job = sh.start(`exec trec out.cast -c 'echo before; cat'`);
    await eventually(() => sh.read('out.cast')).toContain('"before');
    job.child.kill(signal);
    expect((await job.done).status).toBe({ SIGHUP: 129, SIGTERM: 143 }[signal] ?? signal);
    expect(await sh.out('trender-text out.cast')).toBe('before\n');
  });

  test('ends the program when its reader goes away', async ({ sh }) => {
    expect(await sh.run('trec -c yes | head -c 10 > /dev/null')).toMatchObject({ status: 0, stderr: '' });
  });
});

describe.concurrent('trec on a terminal', () => {
  test('writes typescript.cast, records resizes and restores the terminal', async ({ sh }) => {
    const terminal = await openTerminal(sh, { cols: 90, rows: 20 });
    terminal.enter('stty erase ^H; stty -g > before; trec; stty -g > after');
    await terminal.sees(/^trec: recording to typescript.cast.*\n[$#]$/);
    terminal.resize(100, 30);
    await eventually(() => sh.read('typescript.cast')).toContain('"r", "100x30"');
    terminal.type('stty size; stty -a | grep -o -e " erase = ^H" -e " iutf8"; exit\r');
    await terminal.sees(/\n30 100\n erase = \^H\n iutf8\ntrec: the recording is in typescript.cast\nstatus=0/);
    expect(parseCast(sh.read('typescript.cast')).header).toMatchObject({ width: 90, height: 20 });
    expect(sh.read('after')).toBe(sh.read('before'));
  });

  test.for([
    ['out.cast', 'trec: recording to out.cast\nhi\ntrec: the recording is in out.cast\nstatus=0'],
    ['-t 2> timing', 'trec: recording to typescript\nhi\ntrec: the recording is in typescript\nstatus=0'],
    ['-q out.cast', 'histatus=0'],
  ])('trec %s tells where it records, unless it is quiet', async ([options, screen], { sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(`trec ${options} -c 'printf hi'`);
    await terminal.sees('status=');
    expect(terminal.text().replace(/\nouter>$/, '')).toBe(screen);
    expect(sh.read('timing')).not.toContain('trec');
  });

  test('shows the session while the recording goes to a pipe, and leaves a bare LF bare', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(`trec -c 'stty -opost; printf "a\\nb\\r\\n"' | cat > out.cast`);
    await terminal.sees(/^a\n b\nstatus=0/);
  });

  test('goes on unrecorded when its reader goes away', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter('trec | { head -n 2 > /dev/null; exec 0<&-; touch gone; }');
    await eventually(() => sh.has('gone')).toBe(true);
    // The echo of one key is one write, and the warning must not wait for another.
    terminal.type('e');
    await terminal.sees(/goes on unrecorded/);
    terminal.type('cho $((6 * 7)); exit\r');
    await terminal.sees(/42\nstatus=0/);
  });

  test('a terminal that reports 0x0 counts as 80x24', async ({ sh }) => {
    const terminal = await openTerminal(sh, { cols: 50 });
    terminal.enter(`stty rows 0 cols 0; trec -q out.cast -c 'stty size'`);
    await terminal.sees(/^24 80\nstatus=0/);
  });
});
