import { describe, expect } from 'vitest';
import { cast, outputOf, test } from '../support/shell.js';

const VALUE = 'Tr0ub4dorHorse';
const FILLER = Array.from({ length: 20 }, () => [2, 'o', `${'filler '.repeat(9)}\r\n`.repeat(1000)]);
const LATE = cast([[1, 'o', `${VALUE}\r\n`], ...FILLER, [3, 'o', `PASSWORD=${VALUE}\r\n`]]);
const EVERYWHERE = cast(
  [
    [1, 'o', `PASSWORD=${VALUE}\r\n${VALUE}\r\n`],
    [2, 'o', `\x1b]0;${VALUE}\x07`],
    [3, 'm', VALUE],
    [4, 'i', 'unseen\r'],
  ],
  { command: `login ${VALUE}` },
);

describe.concurrent('tredact', () => {
  test.for(['tredact in.cast', 'tredact < in.cast', 'gzip < in.cast | tredact --whole'])(
    '%s reads twice',
    async (line, { sh }) => {
      sh.write('in.cast', LATE);
      expect(outputOf(await sh.events(line))).not.toContain(VALUE);
    },
  );

  test('--allow exempts a value', async ({ sh }) => {
    expect(outputOf(await sh.events('tredact --allow Horse', EVERYWHERE))).toContain(`PASSWORD=${VALUE}`);
  });
});

describe.concurrent('tredact --check', () => {
  test('tells time, rule and place, and never the secret', async ({ sh }) => {
    sh.write('in.cast', EVERYWHERE);
    const { status, stdout } = await sh.run('tredact --check in.cast');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^0.0\t[\w-]+\theader\n1.0\t[\w-]+\tscreen\n2.0\t[\w-]+\thidden string\n3.0\t[\w-]+\tevent\n4.0\tunechoed-input\tinput\n$/,
    );
  });

  test('refuses a mistyped file, which as a REGEX would turn the rules off', async ({ sh }) => {
    sh.write('late.cast', LATE);
    expect(await sh.run('tredact --check nope.cats late.cast')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("operand 1 looks like a file's name"),
    });
    expect(await sh.run("tredact --check 'nope[.]cats' late.cast")).toMatchObject({ status: 0, stderr: '' });
  });

  test('takes several files, goes on after a bad one, and prints JSON', async ({ sh }) => {
    sh.write('clean.cast', cast([]));
    sh.write('late.cast', LATE);
    const { status, stdout, stderr } = await sh.run('tredact --check --json clean.cast missing late.cast');
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining('missing: no such file') });
    expect(JSON.parse(stdout)).toEqual({ file: 'late.cast', time: 1, rule: expect.any(String), place: 'screen' });
  });

  test.for([
    ['', ''],
    ['--with gone1234', ''],
    [`--with '[a secret]'`, ''],
    ['--identity --drop-input', '--identity'],
    [String.raw`'PASSWORD=\S+' --secrets`, String.raw`'PASSWORD=\S+'`],
  ])('passes what tredact %s writes', async ([options, checked], { sh }) => {
    expect(await sh.run(`tredact ${options} 2>&- | tredact --check ${checked}`, EVERYWHERE)).toMatchObject({
      status: 0,
      stdout: '',
    });
  });
});
