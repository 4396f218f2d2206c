import { describe, expect } from 'vitest';
import { cast, letters, test } from '../support/shell.js';

const TYPED = cast(letters(1, 2, 3));

describe.concurrent('an edit of text', () => {
  test.for([
    ['ttext-replace abc x', /nothing was changed.*--across/],
    ['ttext-delete abc', /nothing was changed.*--across/],
    ['ttext-merge abc', /nothing was changed.*--across/],
    ['ttext-replace z x', /nothing was changed: no output frame matches\n$/],
    ['ttext-delete a -s 2', /nothing was changed: no output frame matches\n$/],
    ['ttext-replace a a', /nothing was changed: each match is the same/],
    ['ttext-merge a', /nothing was changed: no two frames/],
    ['ttext-replace --across z x', /nothing was changed/],
  ])('%s says that it changed nothing', async ([line, message], { sh }) => {
    expect(await sh.run(line, TYPED)).toMatchObject({ status: 0, stderr: expect.stringMatching(message) });
  });

  test('is silent when it changed something', async ({ sh }) => {
    const line = 'ttext-replace a x | ttext-replace --across xb yb | ttext-delete c | tcat - in | ttext-merge .';
    sh.write('in', TYPED);
    expect(await sh.run(line, TYPED)).toMatchObject({ status: 0, stderr: '' });
  });
});

test.for(['', '--across'])("ttext-replace %s leaves no match in a shell's own events", async (option, { sh }) => {
  const input = cast([
    [0, 'c', 'run ssh hidden'],
    [0, 'o', 'hidden\r\n'],
  ]);
  expect(await sh.out(`ttext-replace ${option} hidden host`, input)).not.toContain('hidden');
});
