// The library's whole jobs, from the built package, against the commands that share their code.
import { describe, expect } from 'vitest';
import { cast, ROOT, test } from '../../support/shell.js';

const INPUT = cast(
  [
    [1, 'o', '\x1b[31mone\x1b[m 12 ms\r\n'],
    [2, 'm', 'middle'],
    [9, 'o', 'two 34 ms\r\n'],
  ],
  { width: 20, height: 3, title: 'T' },
);

/** Runs a module in which `t` is the library and `open()` reads the input. */
async function program(sh, body, flags = '') {
  sh.write('in.cast', INPUT);
  sh.write('main.mjs', `import * as t from 'termpipe';\nconst open = () => t.readRecording('in.cast');\n${body}`);
  return sh.run(`mkdir -p node_modules; ln -sfn ${ROOT} node_modules/termpipe; node ${flags} main.mjs`);
}

describe.concurrent('the library', () => {
  test.for([
    [`renderText(await open(), { timestamps: true })`, 'trender-text --timestamps'],
    [`renderText(await open(), { view: 'scrollback', at: '50%' })`, 'trender-text --scrollback --at 50%'],
    [`renderHtml(await open(), { page: true, theme: 'nord' })`, 'trender-html --page --theme nord'],
    [`renderSvg(await open(), { window: true, idleLimit: '2s' })`, 'trender-svg --window --idle-time-limit 2'],
    [
      `renderSvg(await open(), { size: { width: 300, height: 200 }, crop: true, loopOffset: '50%', cursor: false, marginFill: 'red', margin: 4, lineHeight: 2 })`,
      'trender-svg --size 300x200 --crop --loop-offset 50% --no-cursor --margin-fill red --margin 4 --line-height 2',
    ],
    [`renderGif(await open(), { speed: 2, loop: false })`, 'trender-gif --speed 2 --no-loop'],
    [
      `renderPng(await open(), { at: { marker: 'middle' }, fontSize: 9 })`,
      'trender-png --at marker:middle --font-size 9',
    ],
  ])('%s gives the bytes of %s, whole or streamed', async ([call, line], { sh }) => {
    const { bytes } = await program(
      sh,
      `process.stdout.write(await t.${call}); for await (const part of t.${call}) process.stdout.write(part);`,
    );
    const once = (await sh.run(`${line} in.cast`)).bytes;
    expect(once.length).toBeGreaterThan(0);
    expect(bytes.equals(Buffer.concat([once, once]))).toBe(true);
  });

  test('compare takes masks with any flags, and reports a difference', async ({ sh }) => {
    const { stdout } = await program(
      sh,
      String.raw`const changed = async () => t.pipe(await open(), t.textReplace(/\d+ ms/g, () => '5 ms'));
      console.log(await t.compare(await open(), await changed(), { masks: [/\d+ ms/], visual: true }));
      console.log((await t.compare(await open(), await changed(), { visual: true })).report);`,
    );
    expect(stdout).toMatch(/^undefined\n.*row 1, column 5[^]*expected:\n.*one 12 ms[^]*actual:\n.*one 5 ms/);
  });

  test('values add to the built-in rules', async ({ sh }) => {
    const { stdout } = await program(
      sh,
      `const text = await t.readRecording(Buffer.from('PASSWORD=Tr0ub4dor and known-value'), { from: 'raw' });
      console.log(await t.renderText(await t.pipe(text, t.redact({ values: ['known-value'] }))));`,
    );
    expect(stdout).toBe('PASSWORD=********* and ***********\n\n');
  });

  test('replayFiles updates, judges and reports a suite', async ({ sh }) => {
    sh.write('suite/data', 'data');
    sh.write('suite/t.td', '# kept\nstart "sh" "-c" "echo $(cat data)$A"\nexpect "old"\nexpect_exit 0\n');
    const { stdout } = await program(
      sh,
      `await t.replayFiles(['suite/t.td'], { beside: true, env: { A: '1' }, update: true });
      const options = { cwd: 'suite', env: { A: '1' }, jobs: 2, junit: 'r.xml' };
      const [first, second] = await t.replayFiles(['suite/t.td', 'missing'], options);
      console.log(first.passed, second.passed, second.error.message);`,
    );
    expect(stdout).toMatch(/^true false missing: no such file/);
    expect(sh.read('suite/t.td')).toMatch(/^# kept\n[^]*"data1/);
    expect(sh.read('r.xml')).toContain('tests="2" failures="0" errors="1"');
  });

  test('replay reports another program, and runScript a script that fails', async ({ sh }) => {
    const { stdout } = await program(
      sh,
      `console.log((await t.replay(await open(), { program: ['echo', 'other'] })).reason);
      const take = await t.runScript({ timeout: 0.1, actions: [{ action_id: 'Wait', regex: 'never' }] });
      await t.renderText(take).catch((error) => console.log(error instanceof t.TermpipeError));`,
    );
    expect(stdout).toMatch(/other.*\ntrue\n$/);
  });

  test.for([
    [`t.renderGif(await open(), { fps: 0 })`, 'fps'],
    [`t.renderText(await open(), { veiw: 'screen' })`, 'did you mean view'],
    [`t.grep(await open(), 'a')`, 'not a regular expression'],
    [`t.join(await open(), open())`, 'a promise is not a recording'],
    [`t.stepFilter(() => ({}))(await open())`, 'not a step'],
    [`new t.Screen({ cols: 9, rows: 2 }).cells(2)`, 'from 0 to 1'],
    [`t.stepFilter(() => ({ async event() {} }))(await open())`, 'no async function'],
    [`await t.runScript(5)`, 'script: 5 is not'],
    [
      `const r = await open(); await t.writeRecording(r, 'copy.cast'); await t.writeRecording(r, 'in.cast')`,
      'read only once',
    ],
    [
      `const r = await t.pipe(await open(), t.speed(2)); await t.renderText(r); await t.renderText(r)`,
      'read only once',
    ],
    [`new t.Session({ command: ['echo', 'a\\0b'] })`, 'NUL'],
  ])('%s is refused', async ([call, message], { sh }) => {
    const { stderr } = await program(sh, call);
    expect(stderr).toMatch(new RegExp(`TermpipeError: .*${message}`));
    expect(sh.read('in.cast')).toBe(INPUT);
  });

  test('importing it and editing loads no package', async ({ sh }) => {
    const { stdout } = await program(
      sh,
      `import { Session } from 'node:inspector';
      await t.writeRecording(await t.pipe(await open(), t.speed(2)), 'out.cast');
      const session = new Session();
      session.connect();
      session.on('Debugger.scriptParsed', ({ params }) => console.log(params.url));
      session.post('Debugger.enable');`,
    );
    expect(stdout).toContain('dist/library/index.js');
    expect(stdout).not.toMatch(/node_modules|\/(raster|gif|svg|runner|replay)-/);
  });
});
