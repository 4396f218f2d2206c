import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { afterAll } from 'vitest';

let browser;
afterAll(async () => (await browser)?.close());

/** Opens an address in Chromium. `problems` gets each dialog, error and request to anywhere else. */
export async function openPage(sh, address, options = {}) {
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium']).toString().trim();
  browser ??= chromium.launch({ executablePath });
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
