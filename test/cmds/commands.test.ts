import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { cast, parseCast, test } from '../support/shell.js';
import { markedSession } from '../support/turns.js';

const EVENTS = markedSession(['make', '10%\r100%\r\n"done"\r\n'], ['false', '', 1], ['ls', 'a\r\n']);
const TAKE = cast(EVENTS, { timestamp: 1700000000 });

const objects = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

describe.concurrent('tcommands', () => {
  test('times a command from its Enter, however late its output comes', async ({ sh }) => {
    expect(objects(await sh.out('tcommands --json --output --match ^m', TAKE))).toEqual([
      {
        file: 'stdin',
        number: 1,
        start: 2,
        duration: 8,
        date: '2023-11-14T22:13:22.000Z',
        command: 'make',
        status: 0,
        cwd: null,
        output: '100%\n"done"\n',
      },
    ]);
  });

  test('finds the failures in a folder, and exits 1 if nothing is listed', async ({ sh }) => {
    sh.write('d/a\x1b.cast', TAKE);
    expect(await sh.run('tcommands -r --failed d')).toMatchObject({
      status: 0,
      stdout: 'd/a\\x1b.cast\t2\t12.0\t8.0\t1\tfalse\n',
      stderr: '',
    });
    expect(await sh.run('tcommands --match nothing', TAKE)).toMatchObject({ status: 1, stdout: '' });
  });

  test('--failed says when statuses are unknown', async ({ sh }) => {
    expect(await sh.run('tcommands --failed', cast(markedSession(['ls', '', null])))).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('1 of 1 commands is unknown'),
    });
  });

  test('--output keeps its order when it has to wait on disk', async ({ sh }) => {
    const lines = Array.from({ length: 40_000 }, (_, at) => `${at}\r\n`);
    const found = objects(
      await sh.out('tcommands --json --output', cast(markedSession(['seq', lines], ['ls', 'a\r\n']))),
    );
    expect(found.map(({ output }) => output)).toEqual([lines.join('').replaceAll('\r', ''), 'a\n']);
  });

  test('--mark adds a marker at each prompt while the input is still open, and changes nothing else', async ({
    sh,
  }) => {
    const job = sh.start('tcommands --mark');
    job.stdin.write(TAKE);
    await eventually(() => job.stdout).toContain('"m"');
    job.stdin.end();
    const { events } = parseCast((await job.done).stdout);
    expect(events.filter(([, code]) => code !== 'm')).toEqual(EVENTS);
    expect(events.filter(([, code]) => code === 'm')).toEqual([
      [0, 'm', 'make'],
      [10, 'm', 'false'],
      [20, 'm', 'ls'],
    ]);
  });

  test('--script rebuilds the take, whatever YAML would make of its commands', async ({ sh }) => {
    const typed = ['echo a: b # c', 'true', `echo "x\\ty" '{z}'`];
    const events = markedSession(...[...typed, 'exit'].map((command) => [command]));
    sh.write('take', cast(events, { width: 50, height: 9, env: { SHELL: '/usr/bin/bash' } }));
    await sh.out('tcommands --script take -o s.yaml && tscript --fast s.yaml -o again.cast');
    expect(parseCast(sh.read('again.cast')).header).toMatchObject({ width: 50, height: 9 });
    expect(await sh.out('trender-text again.cast')).toBe(`$ ${typed[0]}\na: b\n$ true\n$ ${typed[2]}\nx\\ty {z}\n$\n`);
  });

  test('--script says which command needs keys', async ({ sh }) => {
    const take = cast(markedSession(['ls', 'a\r\n'], ['vim', '\x1b[?1049h~\x1b[?1049l']));
    expect((await sh.run('tcommands --script', take)).stderr.match(/command \d runs a full-screen/g)).toEqual([
      'command 2 runs a full-screen',
    ]);
  });

  test.for(['--mark --script', '--mark --json', '--script --output', '--script -r'])(
    'refuses %s',
    async (words, { sh }) => {
      expect(await sh.run(`tcommands ${words}`, TAKE)).toMatchObject({ status: 2, stdout: '' });
    },
  );
});
