import { createCanvas, loadImage } from '@napi-rs/canvas';
import { GifReader } from 'omggif';
import { describe, expect } from 'vitest';
import { cast, test } from '../support/shell.js';

const screen = (text, width = 10, height = 4) => cast([[0, 'o', text]], { width, height });

/** A PNG, an SVG or a GIF's first frame. `at` gives a pixel as RGBA. */
async function image(sh, command, input) {
  const { bytes, stderr } = await sh.run(command, input);
  const picture = await loadImage(bytes);
  const pen = createCanvas(picture.width, picture.height).getContext('2d');
  pen.drawImage(picture, 0, 0);
  const at = (x, y) => Buffer.from(pen.getImageData(x, y, 1, 1).data).toString('hex');
  return { size: `${picture.width}x${picture.height}`, at, stderr };
}

describe.concurrent('the frame', () => {
  test.for(['png', 'svg', 'gif'])('of a %s has its margin, corners, padding and cells', async (format, { sh }) => {
    const options = '--margin 10 --margin-fill blue --radius 8 --padding 5 --line-height 2 --letter-spacing 2';
    const { size, at } = await image(sh, `trender-${format} ${options}`, screen('\x1b[48;2;255;0;0m \x1b[m'));
    expect({ size, margin: at(9, 50), corner: at(10, 10), padding: at(14, 30), cell: at(25, 45) }).toEqual({
      size: '150x158',
      margin: '0000ffff',
      corner: '0000ffff',
      padding: '121314ff',
      cell: 'ff0000ff',
    });
  });

  test('has a shadow that fades out within a transparent margin', async ({ sh }) => {
    const { size, at } = await image(sh, 'trender-png --shadow', screen(''));
    expect({ size, below: at(100, 146), edge: at(100, 183) }).toEqual({
      size: '204x184',
      below: expect.stringMatching(/^000000[4-7].$/),
      edge: expect.stringMatching(/^0000000[01]$/),
    });
  });

  test('may lie on an image', async ({ sh }) => {
    const pen = createCanvas(900, 900).getContext('2d');
    pen.fillStyle = '#00ff00';
    pen.fillRect(0, 0, 900, 900);
    sh.write('back.png', pen.canvas.toBuffer('image/png'));
    expect((await image(sh, 'trender-png --margin 9 --margin-fill back.png', screen(''))).at(2, 2)).toBe('00ff00ff');
  });

  test('refuses an image that is cut off', async ({ sh }) => {
    sh.write('back.png', createCanvas(9, 9).toBuffer('image/png').subarray(0, 50));
    expect(await sh.run('trender-svg --margin 9 --margin-fill back.png', screen(''))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('back.png: the image is cut off'),
    });
  });

  test('has exactly the --size, with the largest text that fits in its middle', async ({ sh }) => {
    const { size, at } = await image(sh, 'trender-png --size 301x100 --padding 0', screen('\x1b[41m\x1b[2J'));
    expect({ size, before: at(89, 50), first: at(90, 50), last: at(209, 99), after: at(210, 50) }).toEqual({
      size: '301x100',
      before: '121314ff',
      first: 'dd3c69ff',
      last: 'dd3c69ff',
      after: '121314ff',
    });
  });
});

describe.concurrent('what is shown', () => {
  test('--crop keeps what any picture uses', async ({ sh }) => {
    const events = [
      [0, 'o', '\x1b[?25l\x1b[2;3H日'],
      [1, 'o', '\x1b[2J\x1b[4;7H\x1b[41m \x1b[m  '],
      [2, 'o', '\x1b[2J'],
    ];
    const { stdout } = await sh.run('trender-svg --crop --padding 0', cast(events, { width: 20, height: 9 }));
    expect(stdout).toContain('viewBox="0 0 50 60"');
  });

  test('--loop-offset moves the start to the end', async ({ sh }) => {
    const events = [1, 2, 4].map((colour, time) => [time, 'o', `\r\x1b[4${colour}m `]);
    const { bytes } = await sh.run('trender-gif --loop-offset 50% --crop --no-cursor --padding 0', cast(events));
    const reader = new GifReader(bytes);
    const data = new Uint8Array(reader.width * reader.height * 4);
    const frames = Array.from({ length: reader.numFrames() }, (_, at) => {
      reader.decodeAndBlitFrameRGBA(at, data);
      return `${Buffer.from(data.subarray(0, 3)).toString('hex')} ${reader.frameInfo(at).delay}`;
    });
    expect(frames).toEqual(['4ebf22 50', '26b0d7 100', 'dd3c69 100', '4ebf22 50']);
  });

  test('--cursor-blink turns the cursor off and on, from each change', async ({ sh }) => {
    const events = [
      [0, 'o', 'a'],
      [1.5, 'o', 'b'],
    ];
    const reader = new GifReader((await sh.run('trender-gif --cursor-blink', cast(events))).bytes);
    const delays = Array.from({ length: reader.numFrames() }, (_, at) => reader.frameInfo(at).delay);
    expect(delays).toEqual([60, 60, 30, 60, 40]);
  });

  test('--transcript tells of the full-screen program that it leaves out', async ({ sh }) => {
    const { stderr } = await sh.run('trender-svg --transcript', screen('$\x1b[?1049ha screenful of text\x1b[?1049l'));
    expect(stderr).toContain('--alt-screen');
  });

  test('a picture of a last screen that is empty says what to do', async ({ sh }) => {
    const { stderr } = await sh.run('trender-png', screen('\x1b[?1049ha screenful of text\x1b[?1049l'));
    expect(stderr).toMatch(/^.*is empty.*--at.*\n$/);
  });

  test('--transcript has the lines that scrolled off, and no cursor', async ({ sh }) => {
    const input = screen(`\x1b[1;7;30m \x1b[m${'abc\r\n'.repeat(30)}`);
    const { size, at } = await image(sh, 'trender-png --transcript --crop --padding 0 --bold-is-bright', input);
    expect({ size, first: at(5, 10) }).toEqual({ size: '40x600', first: '4d4d4dff' });
  });
});

describe.concurrent('looks that cannot be', () => {
  test.for([
    ['--size 100x100 --font-size 16', 2, /10x4 cells do not fit in 100x100 pixels.* need 124x104/],
    ['--transcript', 2, /over 1000 lines/],
    ['--loop-offset 9', 2, /past the animation's end/],
    ['--margin 1 --margin-fill nothing', 2, /neither a file nor a colour/],
    ['--margin-fill red --no-loop --loop-offset 9', 0, /--margin-fill has no effect.*\n.*--loop-offset has no effect/],
  ])('%s says why', async ([options, status, message], { sh }) => {
    expect(await sh.run(`trender-svg ${options}`, screen('a\r\n'.repeat(1001)))).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });
});
