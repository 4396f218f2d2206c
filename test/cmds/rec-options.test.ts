import { statSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { read } from '../support/recordings.js';
import { cast, letters, outputOf, parseCast, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

describe.concurrent("trec with script's options", () => {
  test.for([
    ['-T t log', 't log'],
    ['-tt -O log', 't log'],
    ['-t log 2>t', 't log'],
    ['-m advanced -T t', 't typescript'],
    ['-B log -T t', '-T t -B log'],
    ['-I keys -O log -T t', '-T t -O log'],
  ])('%s plays in scriptreplay', async ([options, replay], { sh, needs }) => {
    needs('scriptreplay');
    expect(
      (await sh.run(`trec -qefF -E never ${options} -c 'read x; echo "got $x"; exit 3' < <(sleep 0.5; echo a)`)).status,
    ).toBe(3);
    expect(await sh.out(`scriptreplay ${replay}`)).toMatch(/^(a\r\n)?got a\r\n\n$/);
  });

  test('-E never turns the echo off', async ({ sh }) => {
    expect(await sh.out(`trec -E never -c 'stty -a' | trender-text`)).toMatch(/ -echo /);
  });

  test.for(['--stdin out', '-k out', '-r out', '-I out', '-B out -T t'])(
    '%s records input in a private file',
    async (options, { sh }) => {
      await sh.out(`umask 022; trec ${options} -E never -c 'read x'`, 'typed\n');
      expect(sh.read('out').includes('typed')).toBe(true);
      expect(statSync(`${sh.path}/out`).mode & 0o777).toBe(0o600);
    },
  );

  test('a default name that is a link needs --force', async ({ sh }) => {
    sh.write('target', 'old');
    expect(await sh.run('ln -s target typescript; trec --overwrite -T t -c true')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--force'),
    });
    expect(sh.read('target')).toBe('old');
    expect(sh.has('t')).toBe(false);
    await sh.out('trec --force -T t -c true');
    expect(sh.read('target')).toMatch(/^Script started/);
  });

  test('--output-limit ends the session, and -o points to it', async ({ sh }) => {
    expect((await sh.run('trec --output-limit 100KiB out.cast -c yes > /dev/null')).stderr).toContain('limit');
    expect(sh.bytes('out.cast').length).toSatisfy((size) => size > 100_000 && size < 200_000);
    expect(await sh.run('trec -o 10M')).toMatchObject({ status: 2, stderr: expect.stringContaining('--output-limit') });
  });

  test('SIGUSR1 is harmless, and the header and the environment are as asked', async ({ sh }) => {
    const line = `mkdir d; A=1 trec out --title T --idle-time-limit 2 --env A,B --cwd d -c 'kill -USR1 $PPID; sleep 0.2; echo $SCRIPT $TERMPIPE_REC \${PWD##*/}'`;
    expect(await sh.run(line)).toMatchObject({ status: 0, stdout: 'out 1 d\r\n', stderr: '' });
    const { title, idle_time_limit, env } = parseCast(sh.read('out')).header;
    expect(title).toBe('T');
    expect(idle_time_limit).toBe(2);
    expect(env).toEqual({ A: '1' });
  });
});

async function filesOfEachKind(sh) {
  sh.write('t.cast', cast([...letters(1), [2, 'x', '3']]));
  await sh.out(`tconvert --to bsd t.cast -o t.bsd && tconvert t.cast -o t.ttyrec &&
    tconvert --to script -m advanced --timing tm t.cast -o log && gzip < log > packed`);
  return sh.list().map((name) => [name, sh.bytes(name)]);
}

describe.concurrent('trec -a', () => {
  let files;

  test.for(
    ['v1', 'v2', 'v3', 'ttyrec', 'bsd'].flatMap((format) =>
      ['', '.gz'].flatMap((suffix) => [0, 4].map((lost) => [format, suffix, lost])),
    ),
  )('continues %s%s with %i bytes cut off', async ([format, suffix, lost], { sh }) => {
    await sh.out(
      `tconvert --to ${format} -o whole${suffix}; head -c -${lost} whole${suffix} > f${suffix}`,
      cast(letters(50, 60)),
    );
    await sh.out(`trec -a f${suffix} -c 'printf new'`);
    const { events, warnings } = await read(sh.bytes(`f${suffix}`));
    expect(outputOf(events)).toEqual(expect.stringMatching(lost ? /^ab?new$/ : /^abnew$/));
    expect(warnings).toEqual([]);
    expect(events.find((event) => event[2] === 'new')[0]).toBeGreaterThan(50);
    expect(JSON.parse(await sh.out(`tstatus --json f${suffix}`)).format).toBe(format);
  });

  test('keeps the last event whatever the name, and passes warnings on', async ({ sh }) => {
    sh.write('cut off.cast', cast(letters(2, 1, 3)));
    const { stderr } = await sh.run(`trec -a 'cut off.cast' -c 'printf new'`);
    expect(stderr).toMatch(/^trec: cut off.cast:3: time runs backwards[^\n]*\n$/);
    expect(outputOf(parseCast(sh.read('cut off.cast')).events)).toBe('abcnew');
  });

  test.for([
    ['tconvert --to ttyrec | gzip > f', 'f'],
    ['tconvert --to ttyrec > f.gz', 'f.gz'],
    ['cat > f.gz', 'f.gz'],
    ['{ tconvert --to ttyrec | gzip; echo junk; } > f.gz', 'f.gz'],
  ])('continues a file that is not stored as its name implies: %s', async ([make, name], { sh }) => {
    await sh.out(make, cast(letters(1, 2)));
    await sh.out(`trec -a ${name} -c 'printf new'`);
    expect(outputOf(await sh.events(`tcat ${name}`))).toBe('abnew');
  });

  test.for(['some notes\n', '{"a": 1}\n', '\x89PNG\r\n\x1a\n\0\0\0\rIHDR'])('refuses %j', async (content, { sh }) => {
    sh.write('a; --from b', content);
    expect(await sh.run(`trec -a 'a; --from b' -c true`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^trec: a; --from b[^;]+; choose another name, or add to it with --to raw\n$/),
    });
  });

  test.for([
    ['v2', 'f', ''],
    ['v3', 'f', ''],
    ['v3', 'f', '# note'],
    ['v2', 'f.gz', ''],
  ])('puts nothing after the exit status of %s in %s %s', async ([format, file, note], { sh }) => {
    const comment = note && `; echo '${note}' >> ${file}`;
    await sh.out(`tconvert --to ${format} -o ${file}${comment}`, cast([...letters(1), [50, 'x', '3']]));
    expect((await sh.run(`trec -a ${file} -c 'printf new'`)).stderr).toContain('exit status 3 is left out');
    const later = expect.toSatisfy((time) => time >= 50 && time < 99);
    expect(await sh.events(`tcat ${file}`)).toEqual([...letters(1), [later, 'o', 'new'], [later, 'x', '0']]);
  });

  test.for([
    '-T n.tm t.cast',
    '-O t.cast',
    '-O t.bsd',
    '-B t.ttyrec',
    '-O n.log -I t.bsd',
    '-O n.log -T t.cast',
    '-O n.log -T t.bsd',
    '-O n.log -T log',
    '-O tm',
    'tm',
    '-O packed',
    't.cast --cwd nowhere',
    't.cast -- no-such-program',
    't.cast -c true -- true',
    't.cast -o other',
  ])('%s is refused, and changes nothing', async (options, { sh }) => {
    files ??= filesOfEachKind(sh);
    for (const [name, bytes] of await files) sh.write(name, bytes);
    const before = await sh.out('cksum *');
    expect((await sh.run(`trec -a ${options}`)).status).toBe(2);
    expect(await sh.out('cksum *')).toBe(before);
  });

  test.for([
    ['--to script', 'f.cast', /^trec: --to has no effect on a file that goes on as v2\n$/],
    ['--to raw', 'f.cast', /^trec: --to has no effect on a file that goes on as v2\n$/],
    ['', 'f.script', /^$/],
  ])('%s goes on with the cast in %s', async ([options, file, warning], { sh }) => {
    sh.write(file, cast(letters(1)));
    expect((await sh.run(`trec -a ${options} ${file} -c 'printf new'`)).stderr).toMatch(warning);
    expect(outputOf(parseCast(sh.read(file)).events)).toBe('anew');
  });

  test.for(['classic', 'advanced'])('adds to a log and its %s timing', async (timing, { sh }) => {
    for (const word of ['a', 'b']) await sh.out(`trec -a -m ${timing} -T tm log -c 'printf ${word}'`);
    expect(outputOf(await sh.events('tcat --timing tm log'))).toBe('ab');
  });

  test.for([
    ['f.ttyrec', undefined],
    ['f.ttyrec', 1_700_000_000],
    ['f.ttyrec.gz', 4_000_000_000],
  ])('goes on from the last frame of %s, made at %s', async ([file, timestamp], { sh }) => {
    await sh.out(`tconvert -o ${file}`, cast(letters(1, 50.9), { timestamp }));
    await sh.out(`trec -a ${file} -c 'printf new'`);
    const { stdout, stderr } = await sh.run(`tcat ${file}`);
    const [time] = parseCast(stdout).events.find((event) => event[2] === 'new');
    expect(time).toSatisfy((seconds) => seconds > 50.9 && seconds < 99);
    expect(stderr).toBe('');
  });

  test('leaves what a cast holds as it is, and adds a resize', async ({ sh }) => {
    const old = '{"version": 3, "term": {"cols": 9, "rows": 9}}\n# note\n[5, "o", "a"]';
    sh.write('f', old);
    await sh.out('trec -a f -c true');
    expect(sh.read('f')).toMatch(`${old}\n[0.0, "r", "80x24"]\n`);
  });
});

describe.concurrent('trec keeps its promises', () => {
  test.for(['out.cast.gz', 'out.ttyrec', 'out.json', 'out.td', 'typescript', 'out --to textcast'])(
    '%s opens after SIGKILL',
    async (file, { sh }) => {
      const job = sh.start(`exec trec ${file} -c 'echo before; cat'`);
      const shown = async () => (await sh.run(`trender-text ${file.split(' ')[0]}`)).stdout;
      await eventually(shown).toBe('before\n');
      job.child.kill('SIGKILL');
      await job.done;
      expect(await shown()).toBe('before\n');
    },
  );

  test('a start that fails leaves every file as it was', async ({ sh }) => {
    sh.write('old', 'precious');
    for (const options of ['-O old -T no/t', '-O old -T ./old', '-O new -T no/t'])
      expect((await sh.run(`trec --overwrite ${options} -c true`)).status).toBe(2);
    expect(sh.list()).toEqual(['old']);
    expect(sh.read('old')).toBe('precious');
  });

  test("a command's output goes down a pipe, and a paste holds no command", async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(`trec -q out -c 'stty raw -echo; echo ready; head -c 14 | cat -v' | cat`);
    await terminal.sees('ready');
    terminal.type('\x1b[200~\x1cp\x1b[201~');
    await terminal.sees(/^ready\s+\^\[\[200~\^\\p\^\[\[201~status=0/);
  });

  test('--redact', async ({ sh }) => {
    await sh.out(`trec --redact out -c 'printf pass; sleep 0.1; echo word=$((6 * 7))x; : token=abc'`);
    expect(sh.read('out')).toContain('word=***');
    expect(sh.read('out')).not.toMatch(/42x|abc/);
  });

  test('the prefix key pauses with no gap, marks, and can be sent', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(`trec out -c 'stty raw -echo; echo ready; cat -v'`);
    await terminal.sees('ready');
    terminal.type('\x1cphidden');
    await terminal.sees('hidden');
    const paused = 1500;
    await new Promise((done) => setTimeout(done, paused));
    terminal.type('\x1cm\x1cp\x1cm\x1c\x1c\x1cx');
    await eventually(() => sh.read('out')).toContain('x"');
    const { events } = parseCast(sh.read('out'));
    const [first, second] = events.filter((event) => event[1] === 'm').map(([time]) => time);
    expect(outputOf(events)).toBe('ready\n^\\^\\x');
    expect((second - first) * 1000 < paused).toBe(true);
  });

  test('job control, Ctrl-C, UTF-8 backspace and a paste of 1 MB work as without it', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter('PS1="in> " trec out -- bash --norc --noediting');
    await terminal.sees('in>');
    terminal.type('sh -c \'echo running; read x; echo "[$x]"; exec sleep 99\'\r');
    await terminal.sees(/^running/m);
    terminal.type('\x1a');
    await terminal.sees('Stopped');
    terminal.type('fg\raé\x7fb\r');
    await terminal.sees('[ab]');
    terminal.type('\x03');
    await terminal.sees(/in>$/);
    terminal.type('stty raw -echo; echo paste$?; head -c 1000000 > got; exit 0\r');
    await terminal.sees('paste0');
    terminal.type('0123456789'.repeat(100_000));
    await terminal.sees('status=0');
    expect(sh.read('got') === '0123456789'.repeat(100_000)).toBe(true);
  });

  test.for([
    ['vim', 'vim -u NONE text', 'ione \x1b:wq\r', 'one two\n'],
    ['less', 'less text', 'q', 'two\n'],
    ['tmux', 'tmux -S sock -f /dev/null new "cat text; head -n 1 > text"', 'typed\r', 'typed\n'],
  ])('%s runs inside it', async ([program, line, keys, text], { sh, needs }) => {
    needs(program);
    sh.write('text', 'two\n');
    const terminal = await openTerminal(sh);
    terminal.enter(`trec out -- ${line}`);
    await terminal.sees(/^two/m);
    terminal.type(keys);
    await terminal.sees('status=0');
    expect(sh.read('text')).toEqual(text);
    expect(await sh.out('tgrep -l two out')).toBe('out\n');
  });

  // The output is four times what may wait in memory, and in long lines, which a pty passes far faster.
  test('a stalled reader neither stops the shell nor loses anything', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(
      `mkfifo gate; trec -c 'seq -f %0999g 4000; echo finished' | { read x < gate; tconvert --to raw 2>&- | wc -l; }`,
    );
    await terminal.sees('finished');
    await sh.out('echo > gate');
    await terminal.sees(/4001\nstatus=0/);
  });

  test('a full disk is told, and the shell goes on', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(`(trap '' XFSZ; ulimit -f 2; trec out -c 'seq 2000; read x; echo "got $x"')`);
    await eventually(() => terminal.received).toContain('goes on unrecorded');
    terminal.type('on\r');
    await terminal.sees(/got on\nstatus=2/);
  });
});
