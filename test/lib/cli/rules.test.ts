// What every command does, shown on a few of them.
import { gunzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { eventually } from '../../support/eventually.js';
import { cast, letters, parseCast, test } from '../../support/shell.js';
import { openTerminal } from '../../support/terminal.js';

const INPUT = cast(letters(1, 2, 4));

describe.concurrent('input', () => {
  test.for([
    'tspeed 2 < in',
    'tspeed 2 in',
    'tspeed -i in 2',
    'tspeed 2 --input=in',
    'tspeed -iin 2',
    'tspeed 2 - < in',
    'tspeed 2 <(cat in)',
    'gzip < in | termpipe speed -- 2',
  ])('%s', async (line, { sh }) => {
    sh.write('in', INPUT);
    expect(await sh.events(line)).toEqual(letters(0.5, 1, 2));
  });

  test('a terminal and no file gives the usage at once', async ({ sh }) => {
    const terminal = await openTerminal(sh, { cols: 200 });
    terminal.enter('tspeed 2');
    await terminal.sees(/^tspeed: no input.*usage: tspeed .*FACTOR.*\nstatus=2/);
  });

  test('positions that depend on the length leave no file behind', async ({ sh }) => {
    expect(await sh.events('TMPDIR=. tcut -s 50% -e end-1', INPUT)).toEqual([
      [1, 'o', 'a'],
      [2, 'o', 'c'],
    ]);
    expect(sh.list()).toEqual([]);
  });
});

describe.concurrent('output', () => {
  test('-o may name the input, and keeps its mode and links to it', async ({ sh }) => {
    sh.write('in', INPUT);
    expect(await sh.out('chmod 640 in; ln -s in link; tspeed 2 link -o link; ls -l in link | cut -c1-4')).toBe(
      '-rw-\nlrwx\n',
    );
    expect(await sh.out('find in -perm 640')).toBe('in\n');
    expect(parseCast(sh.read('in')).events).toEqual(letters(0.5, 1, 2));
  });

  test('a failure or a signal leaves the old file whole, and nothing beside it', async ({ sh }) => {
    sh.write('out', 'old');
    expect((await sh.run('tcat -o out', `${INPUT}junk\n`)).status).toBe(2);
    const job = sh.start('exec tcat -o out');
    job.stdin.write(INPUT);
    await eventually(() => sh.list()).toHaveLength(2);
    job.child.kill('SIGTERM');
    expect((await job.done).status).toBe('SIGTERM');
    expect(sh.list()).toEqual(['out']);
    expect(sh.read('out')).toBe('old');
  });

  test.for(['tredact -o out', 'tredact > out', 'tredact | tspeed 2 | tcat -o out', 'trender-text -o out'])(
    'closing the terminal during trec | %s keeps the session',
    async (rest, { sh }) => {
      const terminal = await openTerminal(sh);
      terminal.enter(`trec -c 'seq 100; printf "the e""nd"; cat' | ${rest}`);
      await terminal.sees(/^the end/m);
      // Every command is reading by the time that the last one writes.
      await eventually(() => sh.out('cat out .out.* 2>&-; true')).toMatch(/version|50/);
      terminal.hangUp();
      await eventually(() => sh.read('out').slice(-200)).toContain('the end');
    },
  );

  test('a name implies the format and the compression', async ({ sh }) => {
    await sh.out('tcat -o out.json.gz', INPUT);
    expect(JSON.parse(gunzipSync(sh.bytes('out.json.gz')))).toMatchObject({ version: 1, duration: 4 });
  });

  test('a pipeline passes each event on while its input is open', async ({ sh }) => {
    const job = sh.start('tcat | tspeed 2 | tmaximum 1 | ttext-merge x | tcut -s marker:end | tconvert --to v3 | tcat');
    job.stdin.write(cast([]));
    for (const event of letters(1, 2, 3)) {
      job.stdin.write(`${JSON.stringify(event)}\n`);
      await eventually(() => job.stdout).toContain(`"${event[2]}"]\n`);
    }
    job.stdin.end('[4, "m", "end"]\n');
    expect((await job.done).status).toBe(0);
  });

  test.for(['tcat | tspeed 2 | tcut -s 1 -e 2', 'trender-text', 'tplay'])(
    '%s stops quietly under head',
    async (line, { sh }) => {
      const endless = `{ echo '{"version":2}'; yes '[0, "o", "a\\r\\n"]' || true; }`;
      expect(await sh.run(`${endless} | ${line} | head -n 1 | wc -l`)).toMatchObject({
        status: 0,
        stderr: '',
        stdout: expect.stringMatching(/1\n/),
      });
    },
  );

  test('a long job shows its progress on a terminal, and then erases it', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    sh.write('in', cast([]));
    sh.write('more', `[1, "o", "${'a'.repeat(1 << 20)}"]\n`);
    terminal.enter('{ cat in; until [ -e stop ]; do cat more; done; } | tcat -o /dev/null');
    await terminal.sees(/^tcat: \d+ MiB/);
    sh.write('stop', '');
    await terminal.sees(/^status=0/);
  });
});

describe.concurrent('errors', () => {
  test.for([
    ['tspeed', /FACTOR is missing; usage: tspeed/],
    ['tspeed 0 in', /FACTOR: '0' is not a number above 0/],
    ['tspeed -1 in', /FACTOR: '-1' is not a number above 0/],
    ['tspeed 1e-300 in', /285 years/],
    ['tspeed 2 in in', /unexpected argument 'in'/],
    ['tspeed 2 in -i in', /two inputs/],
    ['tcut --strat 1 in', /unknown option '--strat' \(did you mean --start\?\)/],
    ['tcut in -s', /--start needs TIME/],
    ['tcut -s soon in', /--start: 'soon' is not a time/],
    ['tcut -s 5 -e 1 in', /start \(5.0\) is after the end \(1.0\)/],
    ['tcut -s marker:none in', /no marker 'none'/],
    ['tcut missing', /missing: no such file/],
    ["tcut $'a\\n\\e[31m'", /a\\x0a\\x1b\[31m: no such file/],
    ['tcut /dev/null', /the input is empty/],
    ['tcut in -o .', /is a directory/],
    ['tcut in -o none/out', /none\/out: no such file/],
    ['tcut in -o out.xz', /cannot write .xz/],
    ['tcat in >> in', /also the output/],
    ['tcat in > /dev/full', /no space left/],
    ['tconvert --to v9 in', /choose from v1, v2/],
    ['termpipe sped', /did you mean speed/],
  ])('%s', async ([line, message], { sh }) => {
    sh.write('in', INPUT);
    const { status, stderr } = await sh.run(line);
    expect(stderr).toMatch(new RegExp(`^${line.split(' ')[0]}: [^\\n]+\\n$`));
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });

  test('TERMPIPE_DEBUG=1 adds the stack', async ({ sh }) => {
    expect((await sh.run('TERMPIPE_DEBUG=1 tcut missing')).stderr).toMatch(/\n +at /);
  });

  test('a cut-off last event is a warning', async ({ sh }) => {
    expect(await sh.run('tcat', `${INPUT}[5, "o", "d`)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^tcat: stdin:5: .*cut off.*\n$/),
    });
  });
});

test('a timing filter loads no package', async ({ sh }) => {
  sh.write(
    'spy.cjs',
    `process.on('exit', () => console.error([...Object.keys(require.cache), ...process.moduleLoadList].join('\\n')))`,
  );
  const { stderr } = await sh.run('NODE_OPTIONS="-r ./spy.cjs" tspeed 2', INPUT);
  expect(stderr).toContain('start.cjs');
  // The loader takes its checksum from node:zlib, so that is always there.
  expect(stderr).not.toMatch(/node_modules|child_process|yargs\.cjs|perf_hooks|NativeModule os$/m);
});
