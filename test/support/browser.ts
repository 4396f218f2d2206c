import { locate } from './programs.js';

let browser;

async function launch() {
  // Every file loads this module, and few need the package.
  const { chromium } = await import('playwright-core');
  // Unlike the browser, the headless shell would round each glyph's width to whole pixels.
  return chromium.launch({ executablePath: locate('chromium'), args: ['--font-render-hinting=none'] });
}

/** The tests of a file share one Chromium. */
export async function closeBrowser() {
  const launched = browser;
  browser = undefined;
  await (await launched)?.close();
}

/** Opens an address in Chromium. `problems` gets each dialog, error and request to anywhere else. */
export async function openPage(sh, address, options = {}) {
  browser ??= launch();
  const page = await (await browser).newPage(options);
  sh.cleanups.push(() => page.close());
  const url = address.startsWith('http') ? address : `file://${sh.path}/${address}`;
  const problems = [];
  page.on('dialog', (dialog) => problems.push(dialog.message()) && dialog.dismiss());
  page.on('pageerror', (error) => problems.push(error.message));
  await page.route(
    (target) => target.protocol.startsWith('http') && target.origin !== new URL(url).origin,
    (route) => problems.push(route.request().url()) && route.abort(),
  );
  await page.goto(url);
  return { page, problems };
}
