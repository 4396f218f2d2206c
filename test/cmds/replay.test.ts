import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const REPLAYS = Number(process.env.REPLAYS ?? 3);

const td = (script, rest, version = '') =>
  `${version}env "TERM" "xterm"\nwindow_size 30 5\nstart "sh" "-c" ${JSON.stringify(script)}\n${rest}\n`;

const GREET = td(
  'sh ./greet',
  'expect "? "\nsend 3600000 "a\\015"\nexpect "a\\r\\n\\033[31mhi\\033[m a"\nexpect_exit 0',
);
const greeter = (text = '\\033[31mhi\\033[m a', status = 0) => `printf '? '; read x; printf '${text}'; exit ${status}`;

/** Records a session as a person would: each key after the screen has answered the last. */
async function recordSession(sh, line, steps) {
  const terminal = await openTerminal(sh);
  terminal.enter(line);
  for (const [shown, keys] of steps) {
    await terminal.sees(shown);
    let received;
    await eventually(async () => {
      received = terminal.received;
      await new Promise((done) => setTimeout(done, 200));
      return received === terminal.received;
    }).toBe(true);
    terminal.type(keys);
  }
  await terminal.sees('status=');
}

describe.concurrent('treplay', () => {
  test.for([
    [
      'vim',
      'vim -u NONE -N -n -i NONE text',
      [
        ['line 1', 'G'],
        ['line 99', 'o'],
        ['INSERT', 'new'],
        ['new', '\x1b'],
        [/^(?![^]*INSERT)/, ':q!\r'],
      ],
    ],
    [
      'less',
      'less text',
      [
        ['line 1', ' '],
        ['line 40', '/line 7\r'],
        ['line 79', 'q'],
      ],
    ],
    [
      'sh',
      'env PS1="in> " sh',
      [
        ['in>', 'e'],
        ['in> e', 'cho $((6 * 7))\r'],
        ['42', 'exit 3\r'],
      ],
    ],
  ])(
    'a session of %s replays steadily, exactly and visually',
    { timeout: 600_000 },
    async ([program, line, steps], { sh, needs }) => {
      needs(program);
      sh.write('text', Array.from({ length: 99 }, (_, n) => `line ${n + 1}\n`).join(''));
      await recordSession(sh, `trec --stdin -o s.td -- ${line}`, steps);
      for (const mode of ['', '--visual'])
        expect(await sh.out(`treplay ${mode} --timeout 30 ${'s.td '.repeat(REPLAYS)}`)).toContain(
          `${REPLAYS} passed, 0 failed`,
        );
    },
  );

  test.for([
    [
      'bash with job control',
      'bash',
      'env PS1="in> " HISTFILE= bash --norc',
      [
        ['in>', 'sleep 99\r'],
        ['sleep 99', '\x1a'],
        ['Stopped', 'bg\r'],
        ['99 &', 'kill %1\r'],
        ['kill %1', 'sleep 0.3 &\r'],
        [/\[\d\] \d+/, 'wait; echo $((6 * 7))\r'],
        ['42', 'exit\r'],
      ],
    ],
    [
      'Python',
      'python3',
      'python3 -q',
      [
        ['>>>', 'print("é" * 3)\r'],
        ['ééé', 'import time; print(6 * 7); time.sleep(99)\r'],
        ['42', '\x03'],
        ['KeyboardInterrupt', '\x04'],
      ],
    ],
    [
      'fzf',
      'fzf',
      "sh -c 'fzf < numbers'",
      [
        ['99/99', '1'],
        ['19/99', '2'],
        [' 1/99', '\r'],
      ],
    ],
  ])(
    'a session of %s replays visually from another directory, HOME and locale',
    { timeout: 1_800_000 },
    async ([, program, line, steps], { sh, needs }) => {
      needs(program);
      sh.write('numbers', Array.from({ length: 99 }, (_, n) => `${n + 1}\n`).join(''));
      await recordSession(sh, `trec --stdin -o s.cast -- ${line}`, steps);
      const replay = `treplay --visual --beside --jobs 5 --timeout 30 ${'../s.cast '.repeat(REPLAYS)}`;
      expect(await sh.out(`mkdir other; cd other; HOME=$PWD LC_ALL=C ${replay}`)).toContain(
        `${REPLAYS} passed, 0 failed`,
      );
    },
  );

  test('a job in the background gets its time, and bash is reminded of one that it has missed', async ({
    sh,
    needs,
  }) => {
    needs('/proc/self/stat', 'python3');
    sh.write('job', 'set -m; (sleep 0.3; touch over) & set +m; read x; test -e over && echo "job [1]+  Done"');
    sh.write('job.td', td('exec sh job', 'send 60000 "\\n"\nexpect "\\r\\njob [1]+  Done\\r\\n"\nexpect_exit 0'));
    // A program by the name of bash that reaps its child only at a second signal.
    sh.write(
      'deaf.py',
      `import os, signal
open('/proc/self/comm', 'w').write('bash')
child = os.fork() or os._exit(0)
os.waitid(os.P_PID, child, os.WEXITED | os.WNOWAIT)
signal.signal(signal.SIGCHLD, lambda *_: os.waitpid(child, 0))
input('[1]+  Running')
print(os.path.exists(f'/proc/{child}'))`,
    );
    sh.write(
      'deaf.td',
      td('exec python3 deaf.py', 'expect "[1]+  Running"\nsend 500 "\\n"\nexpect "\\r\\nFalse\\r\\n"\nexpect_exit 0'),
    );
    expect(await sh.out('treplay -v -j 2 --timeout 30 job.td deaf.td')).toContain('2 passed');
  });

  test.for([
    ['character', greeter('\\033[31mho\\033[m a'), /row 2, column 2 shows 'o'/],
    ['colour', greeter('\\033[32mhi\\033[m a'), /foreground 2\), not 'h' \(foreground 1/],
    ['cursor position', greeter('\\033[31mhi\\033[m a\\b'), /the cursor is at row 2, column 4/],
    ['exit status', greeter(undefined, 1), /the exit status is 1, not 0/],
  ])('a changed %s is caught', async ([, program, reason], { sh }) => {
    sh.write('t.td', GREET);
    sh.write('greet', program);
    expect(await sh.run(`treplay ${'t.td '.repeat(REPLAYS)}`)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`0 passed, ${REPLAYS} failed`),
    });
    const { status, stdout } = await sh.run('treplay -v t.td');
    expect(status).toBe(1);
    expect(stdout).toMatch(/step 2: .*\nkeys: a<Enter>\nexpected:\n[^]*actual:\n/);
    expect(stdout).toMatch(reason);
  });

  test.for([
    ['ends without reading', 'printf A', 'expect "A"\nsend 500 "x"\nexpect_exit 0', 1],
    [
      'goes ahead without its key',
      'stty raw -echo; printf AB; head -c 1 >/dev/null',
      'expect "A"\nsend 500 "x"\nexpect "B"\nexpect_exit 0',
      1,
    ],
    [
      'gets ready on a timer',
      `printf A; node -e "setTimeout(() => {}, 200)"; stty raw -echo; head -c 1`,
      'expect "A"\nsend 9000 "x"\nexpect "x"\nexpect_exit 0',
      0,
    ],
  ])('a program that %s', async ([, script, steps, status], { sh }) => {
    sh.write('t.td', td(script, steps));
    for (const mode of ['', '-v']) expect((await sh.run(`treplay ${mode} --timeout 3 t.td`)).status).toBe(status);
    expect((await sh.run('treplay --update t.td -- false')).status).toBe(2);
    expect(sh.read('t.td')).toEqual(td(script, steps));
  });

  test('--update keeps the file when the program ends while a key is being delayed', async ({ sh }) => {
    const before = td('cat', 'send 500 "x"\nexpect_exit 0');
    sh.write('t.td', before);
    const { status } = await sh.run("treplay --update -k 1h t.td -- sh -c 'stty raw; sleep 1'");
    expect(status).toBe(2);
    expect(sh.read('t.td')).toEqual(before);
  });

  test("tdrecord's recordings pass, and ours pass tdreplay", async ({ sh, needs }) => {
    needs('tdrecord');
    sh.write('run', 'stty raw -echo; printf ready; head -c 1 | tr a b; exec head -c 1');
    const steps = [
      ['ready', 'a'],
      ['readyb', 'z'],
    ];
    await recordSession(sh, 'tdrecord -o theirs sh run', steps);
    await recordSession(sh, 'trec --stdin -o ours.td -- sh run', steps);
    expect(await sh.out('treplay theirs; tcompare theirs ours.td; tplay --no-delay theirs')).toBe('readybz');
    // tdreplay gives the last output only 10 ms, which a busy machine can miss.
    await eventually(async () => (await sh.run('tdreplay ours.td')).status).toBe(0);
  });

  test('env, resizes, a suspension, a query, a least delay and interact', async ({ sh }) => {
    const script =
      'stty raw -echo; printf "$TERM\\033[6n"; head -c 6 | tail -c 4; kill -STOP $$; printf on; head -c 1; stty size; sleep 99';
    sh.write(
      't.td',
      td(
        script,
        'expect "xterm\\033[6n1;6R"\nexpect_suspend\nexpect "on"\nwindow_size 20 4 9\nsend 900 >400 "k"\nexpect "k4 20\\n"\ninteract\nexpect "never"',
        'require_version 2\n',
      ),
    );
    const started = performance.now();
    expect(await sh.run('treplay t.td')).toMatchObject({ status: 0, stdout: '' });
    expect(performance.now() - started).toBeGreaterThan(400);
  });

  test('masks, --tap, --picture, --record and --update', async ({ sh }) => {
    sh.write('t.td', GREET);
    sh.write('greet', greeter('\\033[31mhi\\033[m 1234'));
    await sh.out("treplay --mask '(a|\\d+)$' t.td; treplay -v --mask 'a$|\\d+' t.td");
    expect(await sh.run('treplay --tap --picture d.html t.td missing')).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/^TAP version 13\n1..2\nnot ok 1 - t.td\n# [^]*\nnot ok 2 - missing\n# /),
    });
    expect(sh.read('d.html')).toMatch(/underline[^>]*>1234</);
    await sh.run('treplay -q --picture d.png t.td');
    expect(sh.bytes('d.png').toString('latin1', 1, 4)).toBe('PNG');
    expect(await sh.out('treplay --record t.td | trender-text')).toBe('? a\nhi 1234\n');
    await sh.out('treplay --update t.td; treplay t.td');
    expect(sh.read('t.td')).toMatch(/\nsend 3600000 "a\\015"\n/);
  });

  test('--on-difference goes on or hands over, and -d shows the run', async ({ sh }) => {
    sh.write(
      't.td',
      td(
        'printf x; read a; printf y; read b; echo "got $b"',
        'expect "1"\nsend 99 "\\n"\nexpect "\\r\\n2"\nsend 99 "\\n"\nexpect_exit 0',
      ),
    );
    expect((await sh.run('treplay --on-difference continue t.td')).stdout.match(/step \d/g)).toEqual([
      'step 1',
      'step 2',
      'step 3',
    ]);
    const terminal = await openTerminal(sh);
    terminal.enter('treplay -q -d --on-difference interact t.td');
    await terminal.sees(/^x/);
    terminal.type('\rmine\r');
    await terminal.sees(/got mine\nstatus=1/);
  });
});
