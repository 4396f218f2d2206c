import { describe, expect } from 'vitest';
import { cast, letters, outputOf, parseCast, test } from '../support/shell.js';

describe.concurrent('the editing commands', () => {
  test('tinsert tells a code from a file', async ({ sh }) => {
    sh.write('in.cast', cast(letters(1)));
    expect((await sh.events("tinsert 0 1 -b --escapes '\\e' in.cast"))[0]).toEqual([1, 'o', '\x1b\r\n']);
    expect((await sh.events('tinsert 0 1 -- --- m in.cast'))[0]).toEqual([1, 'm', '---']);
  });

  test('a cut hints at --repaint only when it matters', async ({ sh }) => {
    const input = cast([
      [1, 'o', 'plain'],
      [2, 'o', '\x1b[?10'],
      [2, 'o', '49h'],
      [3, 'o', 'rest'],
    ]);
    for (const line of ['tcut -s 2 -e 3', 'tcopy -s 3'])
      expect((await sh.run(line, input)).stderr).toMatch(/^t\w+: .*--repaint.*\n$/);
    for (const line of ['tcut -e 2', 'tcut -s 2', 'tcut -s 2 -e 3 --repaint'])
      expect((await sh.run(line, input)).stderr).toBe('');
  });

  test('tshow rounds and quotes as Python does', async ({ sh }) => {
    const input = cast([
      [0, 'o', "it's\x7f"],
      [0.125, 'o', `'"\\\u200bé `],
      [0.5, 'o', ' \x1b[mx\r\n'],
    ]);
    expect(await sh.out('tshow -l 2', input)).toBe(`  0.000│ 0.12│ "it's\\x7f"\n  0.125│ 0.38│ '\\'"\\\\\\u200bé '\n`);
    expect(await sh.out('tshow -t -s 0.5', input)).toBe('  0.500│ 0.00│ \x1b[mx\n');
  });

  test('theader sets typed and nested keys, and refuses a broken header', async ({ sh }) => {
    const input = cast(letters(1), { env: { A: 'b' }, command: 'x' });
    const line =
      'theader --set title=007 --set width=90 --set env.N=1 --set idle_time_limit=500ms --set tags=[1] --unset command --unset env.A';
    expect(parseCast(await sh.out(line, input))).toEqual({
      header: { version: 2, width: 90, height: 24, title: '007', env: { N: '1' }, idle_time_limit: 0.5, tags: [1] },
      events: letters(1),
    });
    for (const bad of ['--set width=wide', '--unset height', '--set timestamp=now', '--set version=3', '--set title']) {
      expect(await sh.run(`theader ${bad}`, input)).toMatchObject({ status: 2, stdout: '' });
    }
  });

  test('listings keep untrusted text inert', async ({ sh }) => {
    sh.write('in', cast([[1, 'm', '\x1b[2J\x9b\n']], { title: '\x1b]0;x\x07\x9b' }));
    expect(await sh.out('tstatus in; tstatus --json in; theader in; tshow in; tmark --list in')).not.toMatch(
      /[\x07\x1b\x9b]/,
    );
  });

  test('tstatus --json', async ({ sh }) => {
    expect(
      JSON.parse(
        await sh.out(
          'tstatus --json',
          cast([
            [5, 'm', 'go'],
            [6, 'x', '3'],
          ]),
        ),
      ),
    ).toMatchObject({
      ...{ duration: 6, frames: 2, width: 80, height: 24, format: 'v2', exit_status: 3, idle_time: 3 },
      markers: [{ time: 5, label: 'go' }],
    });
  });

  test('tredact takes a file or a pattern last, and never repeats a secret', async ({ sh }) => {
    sh.write('in.cast', cast([[1, 'o', 'a.c abc (k3y']]));
    const { stdout, stderr } = await sh.run('KEY="(k3y" tredact --env KEY -F a.c in.cast');
    expect(outputOf(parseCast(stdout).events)).toBe('*** abc ****');
    expect(stderr).toBe('tredact: 2 places redacted\n');
    for (const line of ["tredact '(k3y' in.cast", 'tredact --env k3y in.cast']) {
      expect(await sh.run(line)).toMatchObject({ status: 2, stderr: expect.not.stringContaining('k3y') });
    }
  });

  test("tgrep has grep's options and statuses", async ({ sh }) => {
    sh.write('a', cast([[1.5, 'o', 'One.\r\none!\r\n']]));
    sh.write('b', cast(letters(1)));
    expect(await sh.out('tgrep -iF one. a b; tgrep -c ne a b; tgrep -l ne a b; tgrep --json ! a')).toBe(
      'a:1.5:One.\na:2\nb:0\na\n{"file":"a","time":1.5,"line":"one!"}\n',
    );
    expect(await sh.run('tgrep none a')).toMatchObject({ status: 1, stdout: '', stderr: '' });
    expect(await sh.run('tgrep One missing a')).toMatchObject({ status: 2, stdout: 'a:1.5:One.\n' });
    expect((await sh.events('tgrep --mark One a'))[1]).toEqual([1.5, 'm', 'One.']);
  });
});
