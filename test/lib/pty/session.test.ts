import { expect, test } from 'vitest';
import { Session } from '../../../lib/pty/session.js';
import { runs } from '../../support/runs.js';

// node-pty on its own loses the end in about half of the runs.
test.each(['prompt', 'busy', 'paused'])(
  'runs of a child that prints 200,000 bytes and exits lose nothing with a %s reader',
  async (reader) => {
    for (let run = 0; run < runs(200).numRuns; run++) {
      const session = new Session({ command: ['head', '-c', '200000', '/dev/zero'] });
      let bytes = 0;
      session.on('output', (chunk) => {
        bytes += chunk.length;
        if (reader === 'busy') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.1);
        if (reader === 'paused' && bytes > 180_000) {
          session.pause();
          setTimeout(() => session.resume(), 3);
        }
      });
      expect(await session.wait()).toBe(0);
      expect(bytes).toBe(200_000);
    }
  },
);

test('a session that has ended ignores keys, resizes and signals', async () => {
  const session = new Session({ command: ['true'] });
  await session.wait();
  session.resize({ cols: 5, rows: 5 });
  session.kill();
  expect(session.write('a')).toBe(true);
  expect(session.size).toEqual({ cols: 80, rows: 24 });
  expect(session.status).toBe(0);
});
