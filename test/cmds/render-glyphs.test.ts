// What the pixel drawers make of characters. It goes through the built library, so that each font is read once.
import { readFileSync } from 'node:fs';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { GifReader } from 'omggif';
import { describe, expect, test } from 'vitest';
import { cast } from '../support/shell.js';

const dist = new URL('../../dist/', import.meta.url);
const library = await import(new URL('library/index.js', dist).href);

const BACKGROUND = '121314';
const PADDING = 12;

const recordingOf = (texts: string[]) => {
  const events = texts.map((text, time) => [time, 'o', time === 0 ? `\x1b[?25l${text}` : text]);
  return library.readRecording(Buffer.from(cast(events, { width: 8, height: 3 })));
};

/** The ink's box is measured from the first cell, which is 10 by 20 pixels. */
function pictureOf(data: Uint8Array | Uint8ClampedArray, width: number) {
  const bytes = Buffer.from(data);
  const colours = Array.from({ length: bytes.length / 4 }, (_, at) => bytes.toString('hex', 4 * at, 4 * at + 3));
  const ink = colours.flatMap((colour, at) => (colour === BACKGROUND ? [] : [at]));
  const xs = ink.map((at) => (at % width) - PADDING);
  const ys = ink.map((at) => Math.floor(at / width) - PADDING);
  const isGrey = (colour: string) => {
    const levels = [...Buffer.from(colour, 'hex')];
    return Math.max(...levels) - Math.min(...levels) < 60;
  };
  const left = Math.min(...xs);
  const top = Math.min(...ys);
  return {
    colours,
    all: colours.join(),
    coloured: colours.filter((colour) => !isGrey(colour)).length,
    box: { left, top, width: Math.max(...xs) + 1 - left, height: Math.max(...ys) + 1 - top },
  };
}

async function png(text: string, options = {}) {
  const warnings: string[] = [];
  const warn = (message: string) => warnings.push(message);
  const image = await loadImage(await library.renderPng(await recordingOf([text]), { ...options, warn }));
  const pen = createCanvas(image.width, image.height).getContext('2d');
  pen.drawImage(image, 0, 0);
  return { ...pictureOf(pen.getImageData(0, 0, image.width, image.height).data, image.width), warnings };
}

/** The last frame. */
async function gif(...texts: string[]) {
  const warnings: string[] = [];
  const warn = (message: string) => warnings.push(message);
  const reader = new GifReader(await library.renderGif(await recordingOf(texts), { warn }));
  const data = new Uint8Array(reader.width * reader.height * 4);
  for (let frame = 0; frame < reader.numFrames(); frame++) reader.decodeAndBlitFrameRGBA(frame, data);
  return { ...pictureOf(data, reader.width), warnings };
}

describe('fonts', () => {
  test('icons and technical symbols each have a picture of their own', async () => {
    const characters = [...'\ue0a0\uf418\u{f0219}\u23fa\u23f5\u23bf\u29c9\u2460\u{10fff0}'];
    const pictures = await Promise.all(characters.map((character) => png(character)));
    expect(new Set(pictures.map(({ all }) => all)).size).toBe(characters.length);
    expect(pictures.flatMap(({ warnings }) => warnings)).toEqual([expect.stringContaining('U+10FFF0')]);
  });

  test.for(['🚀', '⚡', '❤️', '🖼', '🇩🇪', '👍🏽', '👨‍👩‍👧', '1️⃣', '🏃‍♀️', '🏳️‍🌈', '❤️‍🔥'])(
    '%s is one picture, in colour',
    async (emoji) => {
      const { coloured, box } = await gif(emoji);
      expect(coloured).toBeGreaterThan(30);
      expect(box.width).toBeLessThanOrEqual(18);
    },
  );

  test("an icon in a title is not the letter that the text's font keeps at its code", async () => {
    const titled = (font?: string) => png('', { window: true, title: '\uf418', font });
    expect((await titled()).all).toBe((await titled(new URL('assets/PureNerdFont.woff2', dist).pathname)).all);
  });

  test.for(['✔️', '➕', '💱', '™️'])('%s has the colour of the text, since black would not show', async (emoji) => {
    expect((await png(`\x1b[38;2;0;255;0m${emoji}`)).coloured).toBeGreaterThan(10);
  });

  test('an emoji is in colour although the chosen font has its outline', async () => {
    const font = new URL('assets/DejaVuSans.ttf', dist).pathname;
    expect((await png('⚡', { font })).coloured).toBeGreaterThan(30);
  });

  test('characters that no font has are reported once, together', async () => {
    const { warnings } = await gif('\u{10fff0}\u{10fff0}', '\x1b[1m\u{10fff0}\u{10fff1}\u3000');
    expect(warnings).toEqual([expect.stringMatching(/^no font has U\+10FFF0, U\+10FFF1, so .*--font/)]);
  });

  test('JetBrains Mono has four faces, and Cyrillic', async () => {
    const texts = ['a', '\x1b[1ma', '\x1b[3ma', '\x1b[1;3ma', 'ж'];
    const pictures = await Promise.all(texts.flatMap((text) => [png(text), png(text, { font: 'JetBrains Mono' })]));
    expect(new Set(pictures.map(({ all }) => all)).size).toBe(2 * texts.length);
  });

  test('a list of WOFF2 files is tried in order', async () => {
    const files = ['latin', 'cyrillic'].map((part) => new URL(`assets/jetbrains-mono-${part}-400-normal.woff2`, dist));
    const listed = await png('aж', { font: files.map(({ pathname }) => pathname).join() });
    expect(listed.all).toBe((await png('aж', { font: 'JetBrains Mono' })).all);
  });

  test('a file that is no font is refused', async () => {
    await expect(png('a', { font: new URL('assets/fonts.json', dist).pathname })).rejects.toThrow('not a TrueType');
  });

  test.for(['pure-nerd-font', 'twemoji-colr-font', 'jetbrains-mono', 'noto-sans-symbols', 'noto-sans-symbols-2'])(
    '%s is credited',
    (name) => {
      expect(readFileSync(new URL('THIRD-PARTY-LICENSES', dist), 'utf8')).toContain(`${name} ====`);
    },
  );
});

describe('a glyph larger than its cell', () => {
  test('stays round, over a neighbour that is drawn later', async () => {
    const { box, all } = await gif('\u2b24', `\x1b[48;2;18;19;20m `);
    expect(box.width).toBeGreaterThan(14);
    expect(Math.abs(box.width - box.height)).toBeLessThanOrEqual(1);
    expect(all).toBe((await gif('\u2b24')).all);
  });

  test('reaches into the row above', async () => {
    expect((await png('\r\n\u01fa', { lineHeight: 1 })).box.top).toBeLessThan(16);
  });

  test('leaves no trace', async () => {
    const frames = ['\u2b24\u2b24x\uf07b\x1b[8G\u2b24', '\r\u{1f680}', '\r\x1b[K\n\uf07b', '\x1b[2J\x1b[Hab'];
    expect((await gif(...frames)).all).toBe((await gif('ab')).all);
  });
});

test('round corners stay transparent in a GIF, whatever the cells hold', async () => {
  const recording = await recordingOf(['', '\x1b[41m\x1b[2J\u2b24']);
  const reader = new GifReader(await library.renderGif(recording, { padding: 0, radius: 10 }));
  const data = new Uint8Array(reader.width * reader.height * 4);
  for (let frame = 0; frame < reader.numFrames(); frame++) reader.decodeAndBlitFrameRGBA(frame, data);
  expect({ corner: data[3], edge: data[40 * 4 + 3] }).toEqual({ corner: 0, edge: 255 });
});

describe('what the terminal did', () => {
  test('an underline has its own colour, which a line through the text does not take', async () => {
    const { colours } = await png('\x1b[4;9;58;2;255;0;0m ');
    expect(colours.filter((colour) => colour === 'ff0000')).toHaveLength(10);
    expect(colours.filter((colour) => colour === 'cccccc')).toHaveLength(10);
  });

  test.for([
    { shape: 6, box: { left: 20, top: 0, width: 2, height: 20 } },
    { shape: 4, box: { left: 20, top: 18, width: 10, height: 2 } },
  ])('cursor shape $shape moves and leaves no trace', async ({ shape, box }) => {
    expect((await gif(`\x1b[?25h\x1b[${shape} q`, '\x1b[2C')).box).toEqual(box);
  });

  test('a changed background fills the image, and can be taken back', async () => {
    const change = '\x1b]11;#203060\x07';
    expect(new Set((await gif('', change)).colours)).toEqual(new Set(['203060']));
    expect((await gif('\u2b24', change, '\x1b]111\x07')).all).toBe((await gif('\u2b24')).all);
  });
});
