import { createCanvas, loadImage } from '@napi-rs/canvas';
import { GifReader } from 'omggif';
import { describe, expect } from 'vitest';
import { cast, letters, test } from '../support/shell.js';

/** The default layout: a margin of 12 pixels, and cells of 10 by 20. */
const pixelAt = (data, width, x, y) =>
  Buffer.from(data.subarray(((y + 12) * width + x + 12) * 4).subarray(0, 3)).toString('hex');

async function gif(sh, options, input) {
  const reader = new GifReader((await sh.run(`trender-gif ${options}`, input)).bytes);
  const data = new Uint8Array(reader.width * reader.height * 4);
  const frames = Array.from({ length: reader.numFrames() }, (_, at) => {
    reader.decodeAndBlitFrameRGBA(at, data);
    return {
      ...reader.frameInfo(at),
      first: pixelAt(data, reader.width, 5, 10),
      second: pixelAt(data, reader.width, 15, 10),
    };
  });
  return { reader, frames, delays: frames.map(({ delay }) => delay) };
}

async function png(sh, options, input) {
  const image = await loadImage((await sh.run(`trender-png ${options}`, input)).bytes);
  const pen = createCanvas(image.width, image.height).getContext('2d');
  pen.drawImage(image, 0, 0);
  const { data } = pen.getImageData(0, 0, image.width, image.height);
  return { width: image.width, data, at: (x, y) => pixelAt(data, image.width, x, y) };
}

describe.concurrent('trender-gif', () => {
  test('keeps the pauses at both ends, writes only what changed, and fits the largest size', async ({ sh }) => {
    const events = [
      [0, 'o', '\x1b[?25l'],
      [1, 'o', '\x1b[48;2;255;0;0m '],
      [2, 'o', '\x1b[48;2;0;0;255m '],
      [2, 'r', '20x4'],
      [99, 'x', '0'],
    ];
    const { reader, frames, delays } = await gif(
      sh,
      '--hold 0.5',
      cast(events, { width: 10, height: 2, idle_time_limit: 3 }),
    );
    expect(reader.width).toBe(224);
    expect(reader.height).toBe(104);
    expect(reader.loopCount()).toBe(0);
    expect(delays).toEqual([100, 100, 350]);
    expect(frames.map(({ first, second }) => [first, second])).toEqual([
      ['121314', '121314'],
      ['ff0000', '121314'],
      ['ff0000', '0000ff'],
    ]);
    expect(frames[2]).toMatchObject({ x: 22, y: 12, width: 10, height: 20 });
  });

  test('merges frames under 20 ms, and carries the rounding', async ({ sh }) => {
    const events = Array.from({ length: 300 }, (_, n) => [n * 0.007, 'o', `\r${n}`]);
    const { reader, delays } = await gif(sh, '--fps 1000 --hold 1 --no-loop', cast(events));
    expect(Math.min(...delays)).toBe(2);
    expect(delays.reduce((a, b) => a + b)).toBe(309);
    expect(reader.loopCount()).toBe(null);
  });

  test('a failed write is an error while threads are at work', async ({ sh }) => {
    // This clock makes every frame seem to be much work.
    sh.write('clock.cjs', 'let now = 0; performance.now = () => (now += 1000);');
    sh.write('a.gif', 'old');
    const lines = Array.from({ length: 400 }, (_, n) => [n, 'o', `\r\n${String(n ** 5).repeat(6)}`]);
    const line = "trap '' XFSZ; ulimit -f 1500; NODE_OPTIONS='-r ./clock.cjs' trender-gif -o a.gif";
    const result = await sh.run(line, cast(lines));
    expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/^trender-gif: a\.gif: .*\n$/) });
    expect(await sh.run('ls -A; cat a.gif')).toMatchObject({ stdout: 'a.gif\nclock.cjs\nold' });
  });

  test('a very long pause and very many colours survive', async ({ sh }) => {
    const colours = Array.from({ length: 900 }, (_, n) => `\x1b[48;2;${n % 256};${n >> 2};255m `).join('');
    const { frames, delays } = await gif(
      sh,
      '--hold 0',
      cast([
        [0, 'o', colours],
        [700, 'o', ''],
      ]),
    );
    expect(delays.reduce((a, b) => a + b)).toBe(70_000);
    expect(frames[0].first).toMatch(/^[01].[01].f.$/);
  });
});

describe.concurrent('an animation of over a day', () => {
  test.for(['trender-gif', 'trender-svg'])('%s refuses it before its input ends', async (name, { sh }) => {
    const job = sh.start(`${name} -o out`);
    job.stdin.write(cast(letters(1, 1_700_000_000)));
    expect(await job.done).toMatchObject({ status: 2, stderr: expect.stringMatching(/24 hours.*--idle-time-limit/) });
    expect(sh.list()).toEqual([]);
  });

  test.for(['--hold 9999h', '--speed 0.000001'])('%s is refused', async (options, { sh }) => {
    expect((await sh.run(`trender-gif ${options}`, cast(letters(1)))).status).toBe(2);
  });

  test('an idle limit mends it', async ({ sh }) => {
    const { delays } = await gif(sh, '--idle-time-limit 2', cast(letters(1, 1_700_000_000)));
    expect(delays).toEqual([100, 200, 100]);
  });
});

describe.concurrent('trender-png', () => {
  test('a border after wide characters has no gap', async ({ sh }) => {
    const { at } = await png(sh, '--theme dracula', cast([[0, 'o', '日😀│\r\nabcd│\r\n█▀──┘']]));
    const colours = (count, pixel) => [...new Set(Array.from({ length: count }, (_, n) => pixel(n)))];
    expect(colours(50, (y) => at(44, y))).toEqual(['f8f8f2']);
    expect(colours(45, (x) => at(x, 49))).toEqual(['f8f8f2']);
  });

  test('--at, the faces of the font, and a theme file', async ({ sh }) => {
    sh.write('theme.json', JSON.stringify({ fg: '#fff', bg: '#102030', palette: Array(8).fill('#000000') }));
    const input = cast(
      ['0', '1', '3'].map((style, time) => [time, 'o', `\r\x1b[0;${style}mM`]),
      { width: 3, height: 1 },
    );
    const pictures = await Promise.all([0, 1, 2].map((time) => png(sh, `--theme theme.json --at ${time}`, input)));
    expect(pictures[0].at(25, 5)).toBe('102030');
    expect(new Set(pictures.map(({ data }) => data.join())).size).toBe(3);
  });

  test.for(['--theme none', '--font none', '--font ./none.ttf', '--geometry 2000x1000'])(
    '%s is refused',
    async (options, { sh }) => {
      expect(await sh.run(`trender-png ${options}`, cast(letters(0)))).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^trender-png: .*\n$/),
      });
    },
  );
});
