import { describe, expect, test } from 'vitest';
import { Camera, type PictureOptions, samePicture } from '../../../../lib/render/image/camera.js';
import { Screen } from '../../../../lib/screen/screen.js';
import { DEFAULT_COLOUR, TRUE_COLOUR } from '../../../../lib/screen/style.js';

function pictureAfter(output: string, options: PictureOptions = {}) {
  const screen = new Screen({ cols: 10, rows: 2 });
  const camera = new Camera(screen, options);
  screen.write(output);
  return camera.take();
}

const firstStyle = (output: string, options?: PictureOptions) => pictureAfter(output, options).rows[0]?.runs[0]?.style;
const osc = (body: string): string => `\x1b]${body}\x07`;

describe('the cursor', () => {
  test.each([
    ['\x1b[3 q', 'underline'],
    ['\x1b[4 q', 'underline'],
    ['\x1b[5 q', 'bar'],
    ['\x1b[6 q', 'bar'],
  ])('after %j is thin, and leaves its row alone', (output, shape) => {
    expect(pictureAfter(`${output}\n `)).toMatchObject({
      cursor: { shape, row: 1, column: 1, width: 1, colour: DEFAULT_COLOUR },
      rows: [{ runs: [] }, { runs: [] }],
    });
  });

  test.each(['\x1b[0 q', '\x1b[ q', '\x1b[2 q', '\x1bc', '\x1b[!p'])('is a block again after %j', (output) => {
    expect(pictureAfter(`\x1b[6 q${output}`)).toEqual(pictureAfter(''));
  });

  test('covers the whole of a wide character', () => {
    expect(pictureAfter('\x1b[4 qa日\b').cursor).toMatchObject({ column: 1, width: 2 });
  });

  test('does not split a flag', () => {
    expect(pictureAfter('🇩🇪\b').rows[0]?.runs).toMatchObject([{ text: '🇩🇪', style: { inverse: true } }]);
  });

  test.each(['', '\x1b[6 q'])('can be left out after %j', (output) => {
    expect(pictureAfter(output, { cursor: false })).toEqual(pictureAfter('\x1b[?25l'));
  });

  test('takes the colour of OSC 12', () => {
    const output = osc('12;#ff8000');
    const colour = TRUE_COLOUR + 0xff8000;
    expect({ block: firstStyle(output), bar: pictureAfter(`${output}\x1b[6 q`).cursor }).toMatchObject({
      block: { inverse: true, foreground: colour },
      bar: { colour },
    });
  });
});

describe('colours that the program sets', () => {
  const TEXT = '\x1b[31;42;4;58;5;1mx\x1b[my';
  const SET = osc('4;1;#010203;2;#040506') + osc('10;#070809;#0a0b0c;#0d0e0f');

  test('reach text that was printed before', () => {
    const { rows, background } = pictureAfter(TEXT + SET);
    expect({ background, styles: rows[0]?.runs.slice(0, 2).map(({ style }) => style) }).toMatchObject({
      background: TRUE_COLOUR + 0x0a0b0c,
      styles: [
        {
          foreground: TRUE_COLOUR + 0x010203,
          background: TRUE_COLOUR + 0x040506,
          underlineColour: TRUE_COLOUR + 0x010203,
        },
        { foreground: TRUE_COLOUR + 0x070809, background: TRUE_COLOUR + 0x0a0b0c, underlineColour: DEFAULT_COLOUR },
      ],
    });
  });

  test.each([
    ['104', '110', '111', '112'].map(osc).join(''),
    ['104;1;2', '110', '111', '112'].map(osc).join(''),
    `\x1bc${TEXT}`,
  ])('are reset by %j', (reset) => {
    expect(pictureAfter(TEXT + SET + reset)).toEqual(pictureAfter(TEXT));
  });

  test.each(['\x1b[!p', osc('104;3'), osc('4;1;?'), osc('11;?'), osc('4;1;nonsense'), osc('10;#12')])(
    'stay after %j',
    (output) => {
      expect(pictureAfter(TEXT + SET + output)).toEqual(pictureAfter(TEXT + SET));
    },
  );

  test.each([
    ['rgb:20/30/60', 0x203060],
    ['rgb:f/8/0', 0xff8800],
    ['rgb:FFFF/8080/0000', 0xff8000],
    ['#f80', 0xf08000],
    ['#123456789abc', 0x12569a],
    ['Navy', 0x000080],
    ['dark slate gray', 0x2f4f4f],
    ['green', 0x00ff00],
  ])('may be written %s', (colour, rgb) => {
    expect(pictureAfter(osc(`11;${colour}`)).background).toBe(TRUE_COLOUR + rgb);
  });
});

test.each([
  ['a thin cursor moves', '\x1b[6 q', '\x1b[C'],
  ['the cursor changes shape', '\x1b[6 q', '\x1b[4 q'],
  ['an empty screen changes colour', '\x1b[?25l', osc('11;red')],
  ['a colour in use changes', '\x1b[31mx', osc('4;1;blue')],
  ['an underline changes colour', '\x1b[4;58;5;1mx', '\r\x1b[58;5;2mx'],
])('the picture is another when %s', (_, before, change) => {
  expect(samePicture(pictureAfter(before), pictureAfter(before + change))).toBe(false);
});

test.each([
  ['\x1b[1;31m', 9],
  ['\x1b[31m', 1],
  ['\x1b[1;91m', 9],
  ['\x1b[1m', DEFAULT_COLOUR],
  [`${osc('4;1;#000001;9;#000009')}\x1b[1;31m`, TRUE_COLOUR + 9],
])('where bold is bright, %j gives colour %i', (pen, foreground) => {
  expect(firstStyle(`${pen}x`, { boldIsBright: true })?.foreground).toBe(foreground);
});
