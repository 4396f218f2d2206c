import { cpSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { eventually } from '../support/eventually.js';
import { cast, letters, outputOf, parseCast, ROOT, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const TAKE = cast(letters(1, 2, 3, 4));

/** Its fault shows only after more than one read. */
const DAMAGED = `${cast(Array.from({ length: 90 }, (_, at) => [at, 'o', 'text'.repeat(500)]))}damage\n`;

describe.concurrent('a chain', () => {
  test.for([
    'cat demo.cast steps.cast | speed 2 | cut -s 1 -e 50% | render-svg',
    'text-replace make just demo.cast | include 1 steps.cast | convert --to ttyrec | status',
    'render-text demo.cast | render-html',
    'speed 2 shell.cast | cat steps.cast - | commands --json',
  ])('gives what the pipeline gives: %s', async (line, { sh }) => {
    cpSync(`${ROOT}/man/examples`, sh.path, { recursive: true });
    const expected = await sh.out(`t${line.replaceAll('| ', '| t')}`);
    expect(await sh.out(`termpipe ${line.replaceAll('|', 'then')}`)).toBe(expected);
  });

  test.for([
    ['speed x', /^tspeed \(step 2\): FACTOR: /],
    ['sped 2', /^termpipe \(step 2\): unknown command 'sped'; did you mean speed\?/],
    ["text-delete '(' -s 50%", /^ttext-delete \(step 2\): /],
    ['cut -s 5 -e 1', /^tcut \(step 2\): the start .* is after the end/],
    ['cat -o a.gif', /^tcat \(step 2\): a.gif: the name implies/],
    ['render-svg --theme none-such', /^trender-svg \(step 2\): 'none-such' is neither/],
    ['cat -o a.cast then play', /^tcat \(step 2\): -o would leave nothing/],
    ['speed 2 take.cast', /^tspeed \(step 2\): this would not read/],
    ['redact take.cast', /^tredact \(step 2\): this would not read/],
    ['rec', /^trec \(step 2\): a recorder reads no recording/],
    ['serve', /^tserve \(step 2\): .* cannot be a step/],
  ])('runs nothing if a later step is %s', async ([step, message], { sh }) => {
    sh.write('take.cast', TAKE);
    const result = await sh.run(`termpipe rec -c 'touch ran' then ${step}`);
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(sh.list()).toEqual(['take.cast']);
  });

  test.for(['cat -o old', 'show -l 1 -o old', 'convert --to textcast -o new'])(
    'fails late, and keeps the files from %s',
    async (step, { sh }) => {
      sh.write('bad.cast', DAMAGED);
      sh.write('old', 'old');
      const { status, stderr } = await sh.run(`termpipe cat bad.cast then speed 2 then ${step}`);
      expect({ status, files: sh.list(), old: sh.read('old') }).toEqual({
        status: 2,
        files: ['bad.cast', 'old'],
        old: 'old',
      });
      expect(stderr).toMatch(/^tcat \(step 1\): bad.cast:92: [^\n]*\n$/);
    },
  );

  test('names the step that warns', async ({ sh }) => {
    const { status, stderr } = await sh.run('termpipe speed 2 then text-delete z then speed 2', TAKE);
    expect({ status, stderr }).toEqual({
      status: 0,
      stderr: expect.stringMatching(/^ttext-delete \(step 2\): [^\n]*\n$/),
    });
  });

  test("keeps the last step's negative answer, and stops at an earlier one's", async ({ sh }) => {
    expect((await sh.run('termpipe cat then grep -c z -o count', TAKE)).status).toBe(1);
    expect((await sh.run('termpipe grep -c z then render-html -o count.html', TAKE)).status).toBe(1);
    expect(sh.list()).toEqual(['count']);
  });

  test("keeps a recording whatever the program's status, and returns that", async ({ sh }) => {
    const { status } = await sh.run("termpipe rec -c 'printf hi; exit 3' then speed 2 then cat -o a.cast");
    expect({ status, output: outputOf(parseCast(sh.read('a.cast')).events) }).toEqual({ status: 3, output: 'hi' });
  });

  test('passes each event on at once, and ends without waiting for an idle input', async ({ sh }) => {
    const job = sh.start('termpipe cat then speed 2 then show -t -l 2');
    job.stdin.write(cast(letters(1, 2)));
    await eventually(() => job.stdout).toMatch(/a\n/);
    job.stdin.write('[3, "o", "c"]\n[4, "o", "d"]\n');
    expect((await job.done).status).toBe(0);
  });

  test('plays once the recorder has let go of the terminal', async ({ sh }) => {
    const terminal = await openTerminal(sh);
    terminal.enter(`termpipe rec -c 'echo one-$((1+1)); read x' then text-replace one two then play --no-delay`);
    await terminal.sees('one-2');
    terminal.type('\r');
    await terminal.sees('two-2');
    await terminal.sees('status=0');
  });

  test("a step's warning ends its line while the player has the terminal", async ({ sh }) => {
    sh.write('a.cast', cast([[0, 'o', 'played']]));
    const terminal = await openTerminal(sh);
    terminal.enter('termpipe redact a.cast then play');
    await terminal.sees('status=0');
    expect(terminal.received).toContain('redacted\r');
  });

  test('saves what was recorded when the terminal hangs up', async ({ sh }) => {
    const job = sh.start("exec termpipe rec -c 'printf hi; touch ran; sleep 60' then redact -o a.cast");
    await eventually(() => sh.has('ran')).toBe(true);
    job.child.kill('SIGHUP');
    await job.done;
    expect(outputOf(parseCast(sh.read('a.cast')).events)).toBe('hi');
  });

  test('leaves the words after -- to the program, and says so', async ({ sh }) => {
    const { stdout, stderr } = await sh.run('termpipe rec -- echo then play');
    expect(outputOf(parseCast(stdout).events)).toBe('then play\r\n');
    expect(stderr).toMatch(/^termpipe: 'then play' comes after --/);
  });

  test('is not taken by a command under its own name', async ({ sh }) => {
    expect(outputOf(await sh.events('tredact --with X then cat', cast([[1, 'o', 'then cat']])))).toBe('X X');
  });
});

test("the README's Makefile fails with its script, and leaves nothing that counts as made", async ({ sh, needs }) => {
  needs('make');
  cpSync(`${ROOT}/man/examples/hello.yaml`, `${sh.path}/hello.yaml`);
  const script = sh.read('hello.yaml');
  sh.write('Makefile', /^```make\n(.*?)^```/ms.exec(readFileSync(`${ROOT}/README.md`, 'utf8'))[1]);
  sh.write('hello.yaml', `${script}  - { action_id: Expect, regex: goodbye }\n`);
  const { status, stderr } = await sh.run('make');
  expect({ status, files: sh.list() }).toEqual({ status: 2, files: ['Makefile', 'hello.yaml'] });
  expect(stderr).toMatch(/^tscript \(step 1\): .*the screen was:/);
  sh.write('hello.yaml', script);
  await sh.out('make');
  expect(sh.read('demo.gif')).toMatch(/^GIF89a.*;$/s);
});

test.for(['cat then redact then -o a.cast', 'cat then redact then tcat -o a.cast', 'redact then maximun 1 -o a.cast'])(
  'a mistyped step is not taken for patterns: %s',
  async (line, { sh }) => {
    expect(await sh.run(`termpipe ${line}`, TAKE)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('unknown command'),
    });
  },
);

test.for([
  ['script --fast - then grep -l hi', 1],
  ["rec -c 'echo hi; sleep 0.3; echo ho; sleep 0.3; echo hu; exit 3' then grep -l hi -o a.txt", 3],
])('a source that fails after the last step has had enough counts: %s', async ([line, status], { sh }) => {
  const script = 'actions: [echo hi, echo ho, { action_id: Expect, status: 1 }]';
  expect((await sh.run(`termpipe ${line}`, script)).status).toBe(status);
});
