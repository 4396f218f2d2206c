// Replay tests away from the machine that made them.
import { readdirSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { cast, parseCast, test } from '../support/shell.js';

/** A test of a command that prints something and ends. */
const printing = (command, output, header = {}) =>
  cast(
    [
      [0.01, 'o', output.replaceAll('\n', '\r\n')],
      [0.02, 'x', '0'],
    ],
    { command, ...header },
  );

describe.concurrent('the surroundings of a replay', () => {
  test("the recorded locale and TERM replace the caller's, and --env outranks both", async ({ sh }) => {
    const show = 'echo $LANG,$LC_ALL,$LC_TIME,$LANGUAGE,$TERM,$COLUMNS,$A,$B';
    const env = { LANG: 'POSIX', A: 'recorded' };
    sh.write('locale.cast', printing(show, 'POSIX,,,,vt100,,a=1,\n', { env, termpipe: { term: { type: 'vt100' } } }));
    sh.write('none.cast', printing(show, ',,,,dumb,,a=1,\n', { env: { LANG: '', TERM: 'dumb' } }));
    sh.write('unknown.cast', printing(show, 'C.UTF-8,C,C,de,xterm-256color,,a=1,\n'));
    const run = await sh.run('LC_ALL=C LC_TIME=C LANGUAGE=de COLUMNS=9 B=b treplay --env A=a=1 --env B= *.cast');
    expect(run).toMatchObject({ status: 0, stderr: '' });
  });

  test('a missing locale or terminal type gets one word, and C.UTF-8 stands in', async ({ sh, needs }) => {
    needs('/usr/lib/locale/C.utf8', 'tput');
    const env = { LANG: 'xx_YY.UTF-8', TERM: 'no-such' };
    sh.write('t.cast', printing('echo $LANG; locale charmap', 'xx_YY.UTF-8\nUTF-8\n', { env }));
    const { status, stderr } = await sh.run('mkdir tmp; TMPDIR=$PWD/tmp treplay t.cast t.cast');
    expect(status).toBe(0);
    expect(stderr).toMatch(/^.*'xx_YY.UTF-8' is not installed, so C.UTF-8.*\n.*'no-such' is not installed.*\n$/);
    expect(readdirSync(`${sh.path}/tmp`)).toEqual([]);
  });

  test('--cwd and --beside choose the directory', async ({ sh }) => {
    for (const name of ['a', 'b']) {
      sh.write(`${name}/t.cast`, printing('cat data', name));
      sh.write(`${name}/data`, name);
    }
    await sh.out('treplay --beside a/t.cast b/t.cast && treplay --cwd b b/t.cast');
    expect((await sh.run('treplay --beside --cwd ../b a/t.cast')).stdout).toContain('has "b", not "a"');
  });

  test.for([
    ['--env A t.cast', 'NAME=VALUE'],
    ['--cwd missing t.cast', 'missing: no such file'],
    ['--beside < t.cast', '--beside needs a file'],
    ['--jobs 2 --display t.cast t.cast', 'side by side'],
    ['--junit t.cast t.cast', 'a file of its own'],
  ])('%s is refused', async ([args, message], { sh }) => {
    sh.write('t.cast', printing('true', ''));
    expect(await sh.run(`treplay ${args}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

describe.concurrent('the report of a replay', () => {
  test('names a command whose status is not the recorded one', async ({ sh }) => {
    sh.write('p', 'exit 1');
    await sh.out('tscript --fast --stdin - -o t.cast && treplay t.cast', 'actions: [echo, sh p]');
    sh.write('p', 'exit 3');
    expect(await sh.run('treplay t.cast')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('status of command 2 is 3, not 1'),
    });
  });

  test('a recording with no events is no test', async ({ sh }) => {
    expect((await sh.run('treplay - -- false', '{"version":2,"width":9,"height":9}\n')).status).toBe(2);
  });

  test('a step gets its recorded time and the time-out, and then the report says so', async ({ sh }) => {
    const slow = [
      [60, 'o', 'late'],
      [60, 'x', '0'],
    ];
    sh.write('slow.cast', cast(slow, { termpipe: { start: ['sh', '-c', 'sleep 0.3; printf late'] } }));
    sh.write('stuck.cast', printing('sleep 99', 'never'));
    const { stdout } = await sh.run('tconvert slow.cast -o slow.td; treplay -j 3 --timeout 10ms slow.* stuck.cast');
    expect(stdout).toMatch(/^ok +slow.cast\nok +slow.td\n.*lacks "never"; timed out after 0.03 s/);
  });

  test('--visual is named only if it would help', async ({ sh }) => {
    sh.write('bytes.cast', printing("printf 'x\\bab'", 'ab'));
    sh.write('status.cast', printing("printf 'x\\bab'; exit 1", 'ab'));
    sh.write('text.cast', printing('printf ax', 'ab'));
    const { stdout } = await sh.run('treplay -j 3 bytes.cast status.cast text.cast');
    expect(stdout.match(/^\w+(?=.*only the bytes differ.*--visual)/gm)).toEqual(['bytes']);
    sh.write('other.cast', printing('', 'x\bab'));
    expect((await sh.run('tcompare bytes.cast other.cast')).stdout).toContain('--visual');
  });

  test('--jobs runs tests at once, and reports in the order given', async ({ sh }) => {
    // Neither can end unless the other is running, and the first ends last.
    sh.write('first.cast', printing('echo > pipe; while ! test -e done; do sleep 0.01; done', ''));
    sh.write('second.cast', printing('read x < pipe', ''));
    sh.write('third.cast', printing('touch done', ''));
    expect(await sh.out('mkfifo pipe; treplay --jobs 2 --timeout 30 first.cast second.cast third.cast')).toBe(
      'ok     first.cast\nok     second.cast\nok     third.cast\n3 passed, 0 failed\n',
    );
  });

  test('--junit is XML whatever the tests hold or are called', async ({ sh, needs }) => {
    needs('xmllint');
    sh.write('good.cast', printing('true', ''));
    sh.write('<"&\x01\n.cast', printing("printf ']]><&\\033[m\\377\\357\\277\\277'", 'a\0'));
    expect((await sh.run('treplay -q --junit r.xml good.cast \\<* missing')).status).toBe(2);
    const query = (path) => sh.out(`xmllint --xpath 'string(${path})' r.xml`);
    expect(await query('concat(//testsuite/@tests, //testsuite/@failures, //testsuite/@errors)')).toBe('311\n');
    expect(await query('//testcase[failure]/@name')).toBe('<"&\\x01\\x0a.cast\n');
    expect(await query('//failure')).toMatch(/actual:\n.*\]\]><&/);
    await sh.run('treplay --junit r.xml missing');
    expect(await query('//error/@message')).toContain('missing: no such file');
  });
});

describe.concurrent('treplay --update', () => {
  test('does not cut a command short', async ({ sh }) => {
    sh.write('p', 'echo old');
    await sh.out('tscript --fast --stdin - -o t.cast', '{"post_nl_delay": 0, "end_delay": 0, "actions": ["sh p"]}');
    const old = sh.read('t.cast');
    sh.write('p', 'sleep 100');
    expect(await sh.run('treplay --update --timeout 0.5 t.cast')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--timeout'),
    });
    expect(sh.read('t.cast')).toBe(old);
  });

  test('keeps the comments of a compressed termdebug file', async ({ sh }) => {
    const file = (text) =>
      `# Why\nwindow_size 80 24\nstart "printf" "new#"\n# What\nexpect "${text}" # so\nexpect_exit 0\n`;
    sh.write('t.td.gz', gzipSync(file('old')));
    await sh.out('treplay --update t.td.gz');
    const updated = gunzipSync(sh.bytes('t.td.gz')).toString();
    expect(updated.replace(/# the program ends.*\n/, '')).toBe(file('new#'));
  });

  test("keeps a cast's header, markers, unknown events and commands", async ({ sh }) => {
    const header = { title: 'T', mine: 1, command: 'bash --norc', termpipe: { start: ['bash', '--norc'] } };
    const events = [
      [0, 'm', 'first'],
      [0.1, 'o', '$ '],
      [1, 'i', 'exit 3\r'],
      [1, 'c', 'run old'],
      [1.1, 'o', 'old'],
      [1.2, 'z', 'unknown'],
      [1.3, 'x', '0'],
      [1.3, 'm', 'last'],
    ];
    sh.write('t.cast', cast(events, header));
    await sh.out('treplay --update t.cast');
    const updated = parseCast(sh.read('t.cast'));
    expect(updated.header).toMatchObject(header);
    expect(updated.events[0]).toEqual([0, 'm', 'first']);
    expect(updated.events.slice(-3).map(([, , text]) => text)).toEqual(['unknown', 'last', '3']);
    expect(updated.events).toContainEqual([expect.any(Number), 'c', 'run exit 3']);
  });
});
