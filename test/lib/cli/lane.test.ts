import { MessageChannel } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { Lane } from '../../../lib/cli/cores/lane.js';
import { MIB } from '../../../lib/stream/limits.js';
import { sleep } from '../../../lib/stream/wakeup.js';
import { eventually } from '../../support/eventually.js';

function start(job) {
  const { port1: port, port2 } = new MessageChannel();
  const reports = [];
  port.on('message', (report) => reports.push(report));
  const done = new Lane(port2, job, { values: {}, unclaimed: new Int32Array(new SharedArrayBuffer(4)) }).run();
  port.postMessage({ index: 0, path: 'a' });
  return { port, reports, done };
}

test('a lane waits for what it has reported to be written, and stops when its port is closed', async () => {
  let made = 0;
  const { port, reports, done } = start(async function* () {
    while (made < 100) {
      made++;
      yield { text: 'x'.repeat(MIB), found: true };
    }
  });
  const reported = () => reports.flatMap(({ notes }) => notes).length;
  await eventually(reported).toBe(2);
  for (let turn = 0; turn < 10; turn++) await sleep(0);
  expect(made).toBe(2);
  for (const { size } of reports) port.postMessage(size);
  await eventually(reported).toBe(4);
  port.close();
  await done;
  expect(made).toBe(4);
});

test('a fault in a job is not taken for a bad file', async () => {
  const { port, reports } = start(async function* ({ warn }) {
    yield { text: 'a', found: true };
    warn('b');
    throw new RangeError('c');
  });
  await eventually(() => reports.at(-1)?.isLast).toBe(true);
  port.close();
  expect(reports.flatMap(({ notes }) => notes)).toMatchObject([{ text: 'a' }, { warning: 'b' }, { fault: 'c' }]);
});
