import { expect, test } from 'vitest';
import { cutCommands } from '../../../../lib/edit/commands/by-command.js';
import { tidyTake } from '../../../../lib/edit/commands/tidy-take.js';
import { Event } from '../../../../lib/stream/event.js';

/** Neither the first command nor the empty line prints anything, so each ends where the next prompt starts. */
const TAKE = [
  ...['c prompt /a', 'o $ ', 'o cd b', 'o \r\n', 'c run cd b', 'c done 0'],
  ...['c prompt /a/b', 'o $ ', 'o \r\n'],
  ...['c prompt /a/b', 'o $ ', 'o pwd', 'o \r\n', 'c run pwd', 'o /a/b\r\n', 'c done 0'],
];

async function reportsAfter(filter) {
  async function* batches() {
    yield TAKE.map((line, at) => Event.of(at * 1e5, line[0], line.slice(2)));
  }
  const reports = [];
  for await (const batch of (await filter({ header: { version: 2, width: 20, height: 9 }, batches: batches() }))
    .batches)
    reports.push(...batch.filter(({ code }) => code === 'c').map(({ text }) => text));
  return reports;
}

test('a silent command that is cut takes its report with it', async () => {
  expect(await reportsAfter(cutCommands([1]))).toEqual(['prompt /a/b', 'prompt /a/b', 'run pwd', 'done 0']);
});

test('the commands around an empty line that is dropped keep their reports', async () => {
  expect(await reportsAfter(tidyTake())).toEqual([
    'prompt /a',
    'run cd b',
    'done 0',
    'prompt /a/b',
    'run pwd',
    'done 0',
  ]);
});
