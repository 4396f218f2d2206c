import { expect, test, vi } from 'vitest';
import { Transcript } from '../../../lib/screen/transcript.js';
import { runStep } from '../../../lib/stream/recording.js';
import { collect, recordingOf } from '../../support/recordings.js';

const ENTER = '\x1b[?1049h';
const LEAVE = '\x1b[?1049l';

test.each([
  ['only a program', 1, { 0: `${ENTER}inbox${LEAVE}` }],
  ['a program that is still running', 1, { 0: `${ENTER}inbox` }],
  ['a program that clears before it leaves', 1, { 0: `${ENTER}inbox\x1b[2J${LEAVE}` }],
  ['a prompt around a long program', 1, { 0: '$ mail\r\n', 1: `${ENTER}inbox`, 30: `${LEAVE}$ ` }],
  ['a prompt around a full page, with no times', 1, { 0: `$ vi\r\n${ENTER}${'x'.repeat(90)}${LEAVE}$ ` }],
  ['a brief program', 0, { 0: '$ mail\r\n', 8: `${ENTER}inbox`, 9: `${LEAVE}$ ` }],
  ['many lines before a long program', 0, { 0: 'line\r\n'.repeat(9), 1: `${ENTER}inbox`, 30: LEAVE }],
  ['a program that shows nothing', 0, { 0: ENTER, 30: LEAVE }],
])('%s is reported %i times', async (_, times, output) => {
  const onMostLeftOut = vi.fn();
  const { batches } = recordingOf(Object.entries(output).map(([time, text]) => [Number(time), 'o', text]));
  await collect(runStep(batches, new Transcript({ cols: 20, rows: 5 }, { styled: false, onMostLeftOut })));
  expect(onMostLeftOut).toHaveBeenCalledTimes(times);
});
