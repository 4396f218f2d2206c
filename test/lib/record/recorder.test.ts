import { expect, test } from 'vitest';
import { Recorder } from '../../../lib/record/recorder.js';
import { eventsOf } from '../../support/recordings.js';

test('a pause keeps the net change of modes and the size, and no text', async () => {
  const recorder = new Recorder();
  recorder.output('a\udcff');
  recorder.pause();
  for (const text of ['secret\x1b[?10', '49l\x1b[?2004h', 'more\x1b[?2004l']) recorder.output(text);
  recorder.resize({ cols: 9, rows: 9 });
  recorder.resume();
  recorder.close(0);
  expect((await eventsOf(recorder)).map((event) => event[2])).toEqual([
    Buffer.from('a\xff', 'latin1'),
    '9x9',
    '\x1b[?1049l',
    '0',
  ]);
});
