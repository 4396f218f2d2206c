import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { cast, letters, outputOf, parseCast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

describe.concurrent('tcat', () => {
  test('joins files, with a resize only where the size in force differs', async ({ sh }) => {
    sh.write('a', cast([[1, 'r', '100x30']], { duration: 1, title: 'first' }));
    sh.write('b', cast(letters(1), { width: 100, height: 30 }));
    sh.write('c', cast(letters(1)));
    expect(parseCast(await sh.out('tcat a b c'))).toEqual({
      header: { version: 2, width: 80, height: 24, title: 'first' },
      events: [
        [1, 'r', '100x30'],
        [2, 'o', 'a'],
        [2, 'r', '80x24'],
        [3, 'o', 'a'],
      ],
    });
    expect(await sh.run('tcat a missing')).toMatchObject({ status: 2, stdout: '' });
  });

  test('follows a growing file through a half-written line, up to its exit status', async ({ sh }) => {
    sh.write('log', `${cast(letters(1))}[2, "o"`);
    const job = sh.start('tcat -f log');
    await eventually(() => job.stdout).toContain('"a"');
    await sh.out('cat >> log', ', "b"]\n');
    await eventually(() => job.stdout).toContain('"b"');
    await sh.out('cat >> log', '[3, "x", "0"]\n');
    expect(await job.done).toMatchObject({ status: 0, stderr: '' });
  });

  test('rec is a file if there is one, and otherwise records', async ({ sh }) => {
    const { status, stdout, stderr } = await sh.run("tcat --cols 30 rec -c 'echo rec; exit 3'");
    expect(status).toBe(3);
    expect(parseCast(stdout).header.width).toBe(30);
    expect(outputOf(parseCast(stdout).events)).toBe('rec\r\n');
    expect(stderr).toMatch(/^tcat: .*records/);
    sh.write('rec', cast(letters(1)));
    expect(await sh.events('tcat rec')).toEqual(letters(1));
  });

  test('in the main pipeline the user works undisturbed, and then watches the edit', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter('stty -g > before; tcat rec | tspeed 2 | tcut -s marker: -e 500 | tplay; stty -g > after');
    await terminal.sees(/\n[$#]$/);
    terminal.type('echo $((6 * 7)) q\r');
    await terminal.sees(/records.*\n[$#] echo \$\(\(6 \* 7\)\) q\n42 q\n[$#]$/);
    // Ctrl-\ m adds a marker with no label, which places the cut however long each step takes.
    terminal.type('\x1cmecho unwanted\r');
    await terminal.sees(/\nunwanted\n[$#]$/);
    terminal.type('exit\r');
    await terminal.sees(/\nunwanted\n[$#] exit\n(.*\n)*[$#] echo .* q\n42 q\n[$#]\s+status=0/);
    expect(sh.read('after')).toBe(sh.read('before'));
  });
});
