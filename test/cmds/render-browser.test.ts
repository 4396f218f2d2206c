import { expect } from 'vitest';
import { openPage } from '../support/browser.js';
import { eventually } from '../support/eventually.js';
import { cast, test } from '../support/shell.js';

const STORY = cast(
  [
    [0.1, 'o', 'first\r\n'],
    [0.2, 'i', 'typed'],
    [0.3, 'm', 'Start'],
    [60, 'o', 'second\r\n'],
    [90, 'm', 'Later'],
    [120, 'o', 'third\r\n'],
    [200, 'o', ''],
  ],
  { env: { SECRET: 'hush' } },
);

const EVIL = `</script></title></style>]]><!--<script>alert(1)</script>"'><img src=x onerror=alert(2)>`;
const HOSTILE = cast(
  [
    [
      0,
      'o',
      `${EVIL}\r\n\x1b]8;;javascript:alert(3)\x07link\x1b]8;;http://a.test/"onfocus="alert(4)\x07x\x1b]8;;\x07\ufffe\x7f`,
    ],
    [1, 'm', EVIL],
  ],
  { title: `${EVIL}\x01`, width: 120, theme: { fg: EVIL, bg: 'red', palette: EVIL } },
);

test('the player plays offline, fires markers, searches and seeks', async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-html --player --theme dracula -o p.html', STORY);
  expect(sh.read('p.html')).not.toMatch(/"typed"|hush/);
  const { page, problems } = await openPage(sh, 'p.html', { viewport: { width: 390, height: 700 } });
  const screen = () => page.locator('#player').innerText();
  const marker = page.evaluate('new Promise((done) => { player.addEventListener("marker", done); player.play(); })');
  expect(await marker).toMatchObject({ label: 'Start' });
  await page.evaluate('player.pause()');
  await eventually(screen).toContain('first');

  await page.fill('#search', 'THIRD');
  expect(await page.locator('#transcript li').allTextContents()).toEqual(['2:00third']);
  await page.keyboard.press('Enter');
  await eventually(screen).toContain('third');
  await page.click('#chapters >> text=Later');
  await eventually(async () => (await screen()).includes('third')).toBe(false);
  expect(await page.evaluate('[Math.round(player.getCurrentTime()), document.documentElement.scrollWidth]')).toEqual([
    90, 390,
  ]);
  expect(problems).toEqual([]);
});

test("a link to a time and the player's options work", async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-html --player -o p.html', STORY);
  const linked = await openPage(sh, 'p.html#t=1:23');
  await eventually(() => linked.page.evaluate('Math.round(player.getCurrentTime())')).toBe(83);
  await sh.out(
    'trender-html --player --autoplay --idle-time-limit 1 --start-at 60.5 --pause-on-markers --font-size 20 -o q.html',
    STORY,
  );
  const { page } = await openPage(sh, 'q.html');
  await eventually(() => page.evaluate('[player.getCurrentTime(), player.getDuration()]')).toEqual([2.3, 4.3]);
  expect(
    await page.locator('.ap-term').evaluate((term) => term.ownerDocument.defaultView.getComputedStyle(term).fontSize),
  ).toBe('20px');
});

test.for(['--poster 60', '--start-at 61'])(
  'the player with %s opens there, and forgets nothing on a seek',
  async (options, { sh, needs }) => {
    needs('chromium');
    await sh.out(`trender-html --player ${options} -o p.html`, STORY);
    const { page } = await openPage(sh, 'p.html');
    const words = async () => (await page.locator('.ap-term').innerText()).trim().replaceAll(/\s+/g, ' ');
    await eventually(words).toBe('first second');
    await page.evaluate('player.seek(130)');
    await eventually(words).toBe('first second third');
  },
);

const LAPTOP = { viewport: { width: 1366, height: 768 } };

test.for([
  ['tall', cast([[0, 'o', 'ink']], { width: 60, height: 90, title: 'A long title '.repeat(20) })],
  ['wide', cast([[0, 'o', 'ink']], { width: 300, height: 10 })],
  [
    'growing',
    cast([
      [1, 'r', '80x70'],
      [1, 'o', 'ink'],
    ]),
  ],
])('the player of a %s recording fits the window with its controls', async ([, input], { sh, needs }) => {
  needs('chromium');
  await sh.out('trender-html --player -o p.html', input);
  const { page } = await openPage(sh, 'p.html', LAPTOP);
  await eventually(() => page.locator('#player').innerText()).toContain('ink');
  const room = async () => {
    const bar = await page.locator('.ap-control-bar').boundingBox();
    const box = await page.locator('#player').boundingBox();
    return {
      inWindow: bar.y + bar.height <= 768 && bar.x + bar.width <= 1366,
      atFootOfBox: Math.abs(box.y + box.height - bar.y - bar.height) < 3,
    };
  };
  await eventually(room).toEqual({ inWindow: true, atFootOfBox: true });
});

test('the player opens on the fullest screen, with commands for chapters and tables whole', async ({ sh, needs }) => {
  needs('chromium');
  const prompt = '\x1b]133;A\x07$ \x1b]133;B\x07';
  const session = [
    [1, 'o', prompt],
    [2, 'o', 'table\r\n\x1b]133;C\x07'],
    [3, 'o', `${'| cell '.repeat(11)}|\r\n${prompt}`],
    [64, 'o', 'clear\r\n\x1b]133;C\x07'],
    [64.01, 'o', '\x1b[H\x1b[2J'],
  ];
  await sh.out('trender-html --player --idle-time-limit 5 -o p.html', cast(session));
  const { page } = await openPage(sh, 'p.html', LAPTOP);
  await eventually(() => page.locator('#player').innerText()).toContain('| cell');
  expect(await page.evaluate('player.getCurrentTime()')).toBe(0);
  expect(await page.locator('#chapters li').allTextContents()).toEqual(['0:02table', '0:08clear']);
  const heights = await page.locator('#transcript li').evaluateAll((rows) => rows.map((row) => row.offsetHeight));
  expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(2);

  await sh.out('trender-html --player -o q.html', cast([...session, [65, 'm', 'End']]));
  await page.goto(`file://${sh.path}/q.html`);
  expect(await page.locator('#chapters li').allTextContents()).toEqual(['1:05End']);
});

test.for(['trender-html --page -o out.html', 'trender-html --player -o out.html', 'trender-svg --window -o out.svg'])(
  '%s keeps hostile text inert',
  async (line, { sh, needs }) => {
    needs('chromium', 'xmllint');
    await sh.out(line, HOSTILE);
    if (line.includes('svg')) await sh.out('xmllint --noout out.svg');
    const { page, problems } = await openPage(sh, line.split(' ').at(-1));
    expect(await page.evaluate('document.documentElement.textContent')).toContain('onerror=alert(2)>');
    expect(await page.locator('img, [onfocus], [href^="javascript"]').count()).toBe(0);
    expect(await page.title()).toContain(EVIL);
    expect(problems).toEqual([]);
  },
);

test('the SVG shows each picture in its turn, and plays in an img', async ({ sh, needs }) => {
  needs('chromium');
  await sh.out('trender-svg --hold 0 -o a.svg', STORY);
  const { page } = await openPage(sh, 'a.svg');
  const rowsAt = (seconds) =>
    page.evaluate(`{
      const [animation] = document.getAnimations();
      animation.pause();
      animation.currentTime = ${seconds * 1000};
      [...document.querySelectorAll('use')].filter((use) => use.getBoundingClientRect().top > 0 && use.getBoundingClientRect().top < 400)
        .map((use) => document.querySelector(use.href.baseVal).textContent).join(' ').trim();
    }`);
  expect(await rowsAt(0.05)).toBe('');
  expect(await rowsAt(59)).toBe('first');
  expect(await rowsAt(61)).toBe('first second');
  expect(await rowsAt(199)).toBe('first second third');
  expect(sh.read('a.svg').match(/>first</g)).toHaveLength(1);

  await sh.out('trender-svg --speed 100 -o b.svg', STORY);
  sh.write('b.html', '<img src="b.svg">');
  const image = (await openPage(sh, 'b.html')).page;
  const before = await image.screenshot();
  await eventually(async () => before.equals(await image.screenshot())).toBe(false);
});
