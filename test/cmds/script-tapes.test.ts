import { readdirSync, readFileSync } from 'node:fs';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { GifReader } from 'omggif';
import { describe, expect } from 'vitest';
import { saveScript } from '../../lib/index.js';
import { parseCast, test } from '../support/shell.js';

const SMALL = 'Set Columns 30 Set Rows 4 Set FontSize 10 Set Padding 4\n';

const bytesOf = (sh, name) => readFileSync(`${sh.path}/${name}`);

async function pixelsOf(sh, name) {
  const image = await loadImage(bytesOf(sh, name));
  const pen = createCanvas(image.width, image.height).getContext('2d');
  pen.drawImage(image, 0, 0);
  const at = (x, y) => Buffer.from(pen.getImageData(x, y, 1, 1).data).toString('hex');
  return { size: `${image.width}x${image.height}`, at };
}

/** No test waits for so long, so each of these that is not skipped is a failure. */
const AGES = 'Sleep 10m';

describe.concurrent('tscript on a tape', () => {
  test('writes every output and screenshot', async ({ sh }) => {
    sh.write(
      'parts/looks.tape',
      `Output ignored.gif\n${SMALL}Set Margin 6 Set MarginFill "#0000ff" Set WindowBar Colorful`,
    );
    const outputs = ['out/a.gif', 'out/b.gif', 'a.svg', 'a.html', 'a.cast', 'a.txt', 'a.png'];
    sh.write(
      'parts/demo.tape',
      `${outputs.map((name) => `Output ${name}`).join('\n')}\nSource looks.tape\nEnv WHO "Ada"\nSet PlaybackSpeed 2
      Hide Type "x=$WHO; clear" Enter Wait Screenshot shots/hidden.svg Show
      Type@100ms "echo $x" Enter Wait Sleep 9.25 Screenshot shots/end.png`,
    );
    expect(await sh.run('tscript --fast parts/demo.tape')).toMatchObject({ status: 0, stdout: '', stderr: '' });
    const gif = new GifReader(bytesOf(sh, 'out/b.gif'));
    const ticks = Array.from({ length: gif.numFrames() }, (_, at) => gif.frameInfo(at).delay);
    const { size, at } = await pixelsOf(sh, 'shots/end.png');
    expect({
      missing: [...outputs, 'shots/hidden.svg', 'ignored.gif'].filter((name) => !sh.has(name)),
      gif: `${gif.width}x${gif.height}`,
      isLongEnough: ticks.reduce((sum, each) => sum + each) >= 500,
      screenshot: { size, margin: at(2, 2), background: at(120, 20), button: at(24, 21) },
      text: await sh.out('trender-text a.cast'),
      lastScreen: sh.read('a.txt').split('\n').slice(-6),
    }).toEqual({
      missing: ['ignored.gif'],
      gif: '256x112',
      isLongEnough: true,
      screenshot: { size: '256x112', margin: '0000ffff', background: '171717ff', button: 'ff5f57ff' },
      text: '> echo $x\nAda\n>\n',
      lastScreen: ['> echo $x', 'Ada', '>', '', '─'.repeat(80), ''],
    });
  });

  test('writes frames in two layers, in place of the old ones', async ({ sh }) => {
    sh.write('f/frame-text-00099.png', 'old');
    sh.write('f/notes', 'kept');
    await sh.out('tscript --fast -', `Output f/ ${SMALL} Set Framerate 0.01 Sleep 200`);
    const text = await pixelsOf(sh, 'f/frame-text-00001.png');
    const cursor = await pixelsOf(sh, 'f/frame-cursor-00002.png');
    expect({
      files: readdirSync(`${sh.path}/f`),
      size: text.size,
      under: text.at(14, 5),
      beside: cursor.at(40, 5),
    }).toEqual({
      files: [
        'frame-cursor-00001.png',
        'frame-cursor-00002.png',
        'frame-text-00001.png',
        'frame-text-00002.png',
        'notes',
      ],
      size: '210x52',
      under: '171717ff',
      beside: '00000000',
    });
  });

  test.for([
    ['a failed wait', 'Wait@100ms /never/', 1],
    ['a missing program', 'Require no-such-program', 2],
    ['a later output that cannot be written', 'Output b/c.svg Type "touch b" Enter Wait', 2],
  ])('%s writes nothing', async ([, lines, status], { sh }) => {
    sh.write('a.svg', 'old');
    sh.write('t.tape', `Output a.svg ${SMALL} Screenshot s.svg ${lines}`);
    expect((await sh.run('tscript --fast t.tape')).status).toBe(status);
    expect({ old: sh.read('a.svg'), files: readdirSync(sh.path).filter((name) => name.includes('.svg')) }).toEqual({
      old: 'old',
      files: ['a.svg'],
    });
  });

  test('-o replaces the outputs, and --check looks for nothing', async ({ sh }) => {
    sh.write('t.tape', `Output a.gif ${SMALL} Type "a"`);
    sh.write('windows.tape', 'Require no-such-program Set Shell powershell Set FontFamily "None" Tab');
    await sh.out('tscript --fast t.tape -o b.cast && tscript --check windows.tape');
    expect({ own: sh.has('a.gif'), header: parseCast(sh.read('b.cast')).header }).toMatchObject({
      own: false,
      header: { width: 30, height: 4, theme: { bg: '#171717' } },
    });
  });

  test.for(['bash', 'zsh', 'fish'])(
    '%s has the prompt of VHS, and its sleeps are skipped',
    async (shell, { sh, needs }) => {
      needs(shell);
      sh.env.PS1 = 'inherited';
      sh.write(
        't.tape',
        `${SMALL} Set Shell ${shell} Type "sleep 0.3; echo a" Enter ${AGES} Type "exit" Enter ${AGES}`,
      );
      await sh.out('tscript --fast t.tape -o t.cast');
      expect(await sh.out('trender-text t.cast')).toMatch(/^> sleep 0.3; echo a\na\n> exit\n/);
      expect(parseCast(sh.read('t.cast')).events.at(-1)).toEqual([expect.toSatisfy((time) => time > 1200), 'x', '0']);
    },
  );

  test.for([
    ['less', 'seq 50 | less', 'G', /^50$/m],
    ['python3', 'python3 -q', '6*7', /6\*7/],
  ])('%s is idle while it waits for keys', async ([program, line, keys, shown], { sh, needs }) => {
    needs(program);
    const tape = `${SMALL} Type "${line}" Enter ${AGES} Type "${keys}" ${AGES}`;
    expect(await sh.out('tscript --fast - | trender-text --screen', tape)).toMatch(shown);
  });

  test.for([
    ['reads with a time-out', 'read -t 0.6; for i in 1 2 3; do read -t 0.4; echo $i; done'],
    ['runs in the background', '( (sleep 0.6; for i in 1 2 3; do sleep 0.4; echo $i; done) &)'],
  ])('a program that %s is filmed in real time', async ([, line], { sh }) => {
    const events = await sh.events('tscript --fast -', `Type@0 "${line}" Enter ${AGES}`);
    // The first pause outlasts the wait for the command's start, in which the clock stands. One read may hold several lines.
    const times = [1, 2, 3].map((line) => events.find(([, , text]) => text.includes(`${line}\r`))?.[0]);
    expect(times).toEqual([0.3, 0.7, 1.1].map((least) => expect.toSatisfy((time) => time > least && time < 300)));
  });

  test('a program that waits for a line and has an alarm is not idle', async ({ sh, needs }) => {
    needs('python3');
    sh.write(
      'p.py',
      "import signal\nsignal.signal(signal.SIGALRM, lambda *_: (print('rang'), exit()))\nsignal.alarm(1)\ninput()",
    );
    expect(await sh.out('tscript --fast - | trender-text', `Type@0 "python3 p.py" Enter ${AGES}`)).toContain('rang');
  });

  test('keeps its own timing', async ({ sh }) => {
    const tape = 'Type@0 "sleep 100" Enter Type "early"';
    expect(await sh.out('tscript - | trender-text', tape)).toMatch(/sleep 100.*early/s);
  });

  test('Wait sees the screen after it has scrolled, and not the line of the running command', async ({ sh }) => {
    const tape = `${SMALL} Type@0 "seq 9" Enter Wait Type@0 "sleep 0.5; echo ok" Enter Wait+Screen /ok/`;
    expect(await sh.out('tscript --fast - | trender-text', tape)).toMatch(/^ok$/m);
  });

  test('ScrollUp shows the history until a key is pressed', async ({ sh }) => {
    sh.write('t.tape', `${SMALL} Type@0 "seq 9" Enter Wait ScrollUp@0 4 ScrollDown@0 ${AGES} Type "a"`);
    await sh.out('tscript --fast t.tape -o t.cast');
    expect(await sh.out('trender-text --at 50% t.cast; trender-text --screen t.cast')).toBe(
      '4\n5\n6\n7\n7\n8\n9\n> a\n',
    );
  });

  test('the library writes the outputs', async ({ sh }) => {
    sh.write('t.tape', `${SMALL} Type "hi" ${AGES}`);
    await saveScript(`${sh.path}/t.tape`, { fast: true, outputs: [`${sh.path}/a.txt`] });
    expect(sh.read('a.txt')).toMatch(/^> hi\n/);
  });
});
