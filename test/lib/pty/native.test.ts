import { closeSync, constants, openSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { forkPty, resizePty } from '../../../lib/pty/native.js';
import { ROOT, test } from '../../support/shell.js';

test("node-pty's private binding forks, resizes and reports a signal", async () => {
  let child;
  const exit = new Promise((resolve) => {
    child = forkPty(['/bin/sh', '-c', 'kill -TERM $$'], [], '.', { cols: 10, rows: 5 }, (...result) => resolve(result));
  });
  const slave = openSync(child.device, constants.O_RDWR | constants.O_NOCTTY);
  resizePty(child.fd, { cols: 20, rows: 6 });
  expect(await exit).toEqual([0, 15]);
  closeSync(slave);
  closeSync(child.fd);
});

describe.concurrent('where no shipped binary fits', () => {
  const COPY = `cp -R ${ROOT}/{dist,package.json} . && mkdir node_modules &&
    tar -cf - --exclude 'win32-*' --exclude build -C ${ROOT}/node_modules node-pty | tar -xf - -C node_modules`;
  const ADVICE = /^trec: node-pty has no binary .* compiler, then run '.*npm run install' in \/.*\/node-pty\n$/;
  const AS_MUSL = `const fs = require('node:fs');
    const { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) =>
      path === '/proc/self/maps' ? '7f00-7f01 r-xp 0 00:2a 7 /lib/ld-musl-x86_64.so.1\\n' : readFileSync(path, ...rest);`;

  test.for([
    ['is missing', 'rm -r node_modules/node-pty/prebuilds'],
    ['does not load', 'for file in node_modules/node-pty/prebuilds/*/pty.node; do echo other > $file; done'],
  ])('trec says how to build one that %s, and starts no file', async ([, damage], { sh }) => {
    await sh.out(`${COPY} && ${damage}`);
    expect(await sh.run('dist/bin/trec -c true out.cast')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(ADVICE),
    });
    expect(sh.has('out.cast')).toBe(false);
  });

  test.runIf(process.platform === 'linux')('with musl, only a binary that was compiled is used', async ({ sh }) => {
    const record = 'node -r ./musl.cjs dist/bin/trec -c "echo hello"';
    sh.write('musl.cjs', AS_MUSL);
    await sh.out(COPY);
    expect(await sh.run(record)).toMatchObject({ status: 2, stderr: expect.stringContaining('with musl); to build') });
    await sh.out(`cd node_modules/node-pty && mkdir build && mv prebuilds/linux-${process.arch} build/Release`);
    expect(await sh.out(record)).toContain('hello');
  });
});
