// What Chromium makes of the shapes and fonts in SVGs and pages.
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { expect } from 'vitest';
import { openPage } from '../support/browser.js';
import { eventually } from '../support/eventually.js';
import { publish, startRelay } from '../support/live.js';
import { cast, test } from '../support/shell.js';

const BACKGROUND = '121314';

const screen = (text, width = 40, height = 1) => cast([[0, 'o', `\x1b[?25l${text}`]], { width, height });

/** The colour of each pixel of an element, by row. */
async function pixelsOf(element): Promise<string[][]> {
  const image = await loadImage(await element.screenshot());
  const pen = createCanvas(image.width, image.height).getContext('2d');
  pen.drawImage(image, 0, 0);
  const data = Buffer.from(pen.getImageData(0, 0, image.width, image.height).data);
  const at = (offset) => data.toString('hex', 4 * offset, 4 * offset + 3);
  return Array.from({ length: image.height }, (_, y) =>
    Array.from({ length: image.width }, (_, x) => at(y * image.width + x)),
  );
}

/** The pixels of `a.svg` in an `<img>` of each width. */
async function shown(sh, ...widths) {
  sh.write('a.html', widths.map((width) => `<img src="a.svg" width="${width}" style="display:block">`).join(''));
  const { page } = await openPage(sh, 'a.html');
  const pictures = [];
  for (const image of await page.locator('img').all()) pictures.push(await pixelsOf(image));
  return pictures;
}

const isLit = (colour) => Math.max(...Buffer.from(colour, 'hex')) > 60;

const isNear = (a, b) => Buffer.from(a, 'hex').every((level, at) => Math.abs(level - Buffer.from(b, 'hex')[at]) < 3);

const linesIn = (colours) => colours.filter((colour, at) => isLit(colour) && !isLit(colours[at - 1] ?? BACKGROUND));

function inkOf(pixels) {
  const rows = pixels.flatMap((row, y) => (row.some(isLit) ? y : []));
  const columns = pixels[0].flatMap((_, x) => (pixels.some((row) => isLit(row[x])) ? x : []));
  return { width: columns.at(-1) - columns[0] + 1, height: rows.at(-1) - rows[0] + 1 };
}

test('a scaled SVG loses no line, and has no seam', async ({ sh, needs }) => {
  needs('chromium');
  const row = `${'─'.repeat(10)}${'▁'.repeat(10)}\x1b[4m${' '.repeat(10)}\x1b[m${'█'.repeat(10)}\x1b[44m     \x1b[34;42m\ue0b0\x1b[m ${'│  '.repeat(20)}`;
  await sh.out('trender-svg --at 1 -o a.svg', screen(Array(20).fill(row).join('\r\n'), 120, 20));
  for (const pixels of await shown(sh, 830, 1000, 611)) {
    const scale = pixels[0].length / 1224;
    const x = (column) => Math.floor((12 + 10 * column) * scale);
    const down = (column) => pixels.map((line) => line[x(column)]);
    const across = pixels[Math.round(122 * scale)];
    const inside = (column) => down(column).slice(Math.ceil(14 * scale), Math.floor(410 * scale));
    expect({
      rules: linesIn(down(5)).length,
      slivers: linesIn(down(15)).length,
      underlines: linesIn(down(25)).length,
      bars: linesIn(across.slice(x(47))).length,
      block: new Set(inside(35)).size,
      fill: new Set(inside(42)).size,
      intoArrow: across.slice(x(41), x(45.5)).every((colour) => isNear(colour, across[x(41)])),
    }).toEqual({ rules: 20, slivers: 20, underlines: 20, bars: 20, block: 1, fill: 1, intoArrow: true });
  }
});

test('a filled screen has no seam where the edge of a row meets the middle of a pixel', async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-svg --at 1 -o a.svg', screen(`\x1b[44m${' '.repeat(4 * 30)}`, 4, 30));
  for (const pixels of await shown(sh, 24, 40, 44, 56)) {
    const middle = pixels.slice(12, -12).map((row) => row[row.length / 2]);
    expect(new Set(middle).size).toBe(1);
  }
});

test('an SVG has each emoji whole and in colour, from a font of its own', async ({ sh, needs }) => {
  needs('chromium');
  const emoji = ['🇩🇪', '👍🏽', '👩‍💻', '🏳️‍🌈', '❤️', '1️⃣'];
  await sh.out('trender-svg --at 1 -o a.svg', screen(emoji.join('  \r\n\r\n'), 6, 12));
  const [pixels] = await shown(sh, 84);
  const drawn = emoji.map((text, at) => {
    const rows = pixels.slice(12 + 40 * at, 32 + 40 * at);
    const coloured = rows.flat().filter((colour) => Math.abs(parseInt(colour[0], 16) - parseInt(colour[4], 16)) > 4);
    return { text, coloured: coloured.length > 20, single: inkOf(rows).width <= 18 };
  });
  expect(drawn).toEqual(emoji.map((text) => ({ text, coloured: true, single: true })));
  expect(sh.read('a.svg')).toContain('@font-face{font-family:termpipe-twemoji');
  expect(sh.read('a.svg').length).toBeLessThan(15_000);
});

test('a large glyph is round at the edge of the screen, and over a filled neighbour', async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-svg --at 1 --font-size 40 -o a.svg', screen('\x1b[3G⬤\r\n\x1b[48;2;0;0;0m   ', 3, 2));
  const { width, height } = inkOf((await shown(sh, 132))[0]);
  expect(width).toBeGreaterThan(30);
  expect(Math.abs(width - height)).toBeLessThan(2);
});

test('an SVG follows the shape of the cursor and a changed background', async ({ sh, needs }) => {
  needs('chromium');
  const events = [
    [0, 'o', '\x1b[6 q'],
    [1, 'o', '\x1b[4 q\x1b]11;#000030\x07'],
  ];
  await sh.out('trender-svg -o a.svg', cast(events, { width: 4, height: 1 }));
  const { page } = await openPage(sh, 'a.svg', { viewport: { width: 64, height: 44 } });
  const at = async (time) => {
    await page.evaluate(`for (const each of document.getAnimations()) { each.pause(); each.currentTime = ${time}; }`);
    const pixels = await pixelsOf(page);
    return { ...inkOf(pixels), padding: pixels[1][1] };
  };
  expect(await at(500)).toEqual({ width: 2, height: 20, padding: BACKGROUND });
  expect(await at(1500)).toEqual({ width: 10, height: 2, padding: '000030' });
});

/** The fonts in which the browser drew the text of some elements, if the page brought them. */
async function ownFonts(page, selector) {
  await page.evaluate('document.fonts.ready');
  const browser = await page.context().newCDPSession(page);
  await browser.send('DOM.enable');
  await browser.send('CSS.enable');
  const { root } = await browser.send('DOM.getDocument');
  const { nodeIds } = await browser.send('DOM.querySelectorAll', { nodeId: root.nodeId, selector });
  const names = new Set();
  for (const nodeId of nodeIds) {
    const { fonts } = await browser.send('CSS.getPlatformFontsForNode', { nodeId });
    for (const font of fonts) if (font.isCustomFont) names.add(font.familyName);
  }
  return [...names].sort().join(', ');
}

test('an SVG takes each character from the first font of a list that has it', async ({ sh, needs }) => {
  needs('chromium');
  const file = `${process.cwd()}/node_modules/@fontsource/noto-sans-symbols-2/files/noto-sans-symbols-2-latin-400-normal.woff2`;
  await sh.out(`trender-svg --at 1 --font '${file}, jetbrains mono' -o a.svg`, screen('a Ж ა \ue0a0'));
  const { page } = await openPage(sh, 'a.svg');
  expect(await ownFonts(page, 'text')).toMatch(/^DejaVu Sans Mono, JetBrains Mono, Noto Sans Symbols 2, .*Nerd/);
});

test('an SVG reports an icon that no font has, and refuses a file that is no font', async ({ sh }) => {
  expect((await sh.run('trender-svg', screen('\u{10fffd}\u{10fffd}'))).stderr).toMatch(
    /^[^\n]*has U\+10FFFD,[^\n]*\n$/,
  );
  sh.write('bad.ttf', 'not a font at all');
  expect(await sh.run('trender-svg --font bad.ttf', screen('a'))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('bad.ttf: not a'),
  });
});

const SIGNS = '\ue0a0 ⏺ 😀';

test('a page embeds the icons that it uses, and they keep its columns', async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-html --page -o a.html', screen(`${SIGNS}\x1b[31m|\r\n\x1b[mabcdef\x1b[31m|`, 40, 2));
  const { page } = await openPage(sh, 'a.html');
  expect(await ownFonts(page, 'pre, pre span')).toMatch(/Symbols 2, .*Nerd.*Twemoji/);
  const bars = await page.getByText('|').all();
  expect((await bars[0].boundingBox()).x).toBeCloseTo((await bars[1].boundingBox()).x, 0);
  expect(sh.read('a.html').length).toBeLessThan(20_000);
  expect(await sh.out('trender-html --page', screen('plain ─ é'))).not.toContain('@font-face');
});

test('a page keeps a joined emoji in one element', async ({ sh }) => {
  const emoji = ['👩‍💻', '🏳️‍🌈', '🤷‍♂️', '🕵🏽‍♂️'];
  const html = await sh.out('trender-html', screen(emoji.join(' ')));
  expect(emoji.filter((text) => !html.includes(`>${text}<`))).toEqual([]);
});

test('the player embeds the icons that it shows', async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-html --player --poster 1 -o a.html', screen(SIGNS));
  const { page } = await openPage(sh, 'a.html');
  await eventually(() => ownFonts(page, '.ap-line span')).toMatch(/Symbols 2, .*Nerd.*Twemoji/);
});

test("a page's separators fill their cells, and its title has icons", async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-html --page --title 🚀 -o a.html', screen('\ue0b2'));
  const { page } = await openPage(sh, 'a.html');
  const rows = await pixelsOf(page.getByText('\ue0b2'));
  expect(rows.slice(2, -2).every((row) => row.some(isLit))).toBe(true);
  expect(isLit(rows[2][1])).toBe(false);
  expect(await ownFonts(page, 'h1')).toMatch(/Twemoji/);
});

test('the player shows an emoji of several parts whole, in its columns', async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-html --player --autoplay -o a.html', screen('👩‍💻⚠️👍🏽\u200be\u0301\x1b[31m|'));
  const { page } = await openPage(sh, 'a.html');
  const spans = page.locator('.ap-line span');
  await eventually(() => spans.locator('bdi').allTextContents()).toEqual(['👩‍💻', '⚠️', '👍🏽']);
  expect(await spans.getByText('|').evaluate((bar) => bar.style.getPropertyValue('--offset'))).toBe('10');
});

test('the player takes the colours that a program set for longest', async ({ sh, needs }) => {
  needs('chromium');
  const events = [
    [1, 'o', '\x1b]4;1;#00ff80\x07\x1b[31mred'],
    [5, 'o', '\x1b]104\x07'],
    [6, 'o', ''],
  ];
  await sh.out('trender-html --player -o a.html', cast(events));
  const { page } = await openPage(sh, 'a.html');
  const word = page.locator('.ap-line span').getByText('red');
  await eventually(() => word.evaluate((span) => span.style.color)).toBe('rgb(0, 255, 128)');
});

test('the live page fetches a font once a character needs it', async ({ sh, needs }) => {
  needs('chromium');
  const relay = await startRelay(sh);
  const stream = await publish(sh, `--server ${relay.url}`);
  stream.send('plain ─ é');
  const { page } = await openPage(sh, stream.link);
  await eventually(() => page.locator('#player').innerText()).toContain('plain');
  expect(await page.evaluate('[...document.fonts].filter(({ status }) => status !== "unloaded").length')).toBe(0);
  stream.send(SIGNS);
  await eventually(() => ownFonts(page, '.ap-line span')).toMatch(/Symbols 2, .*Nerd/);
  expect((await fetch(`${relay.url}/assets/DejaVuSansMono.ttf`)).status).toBe(404);
});
