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
