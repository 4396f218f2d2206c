import { expect, test, vi } from 'vitest';
import { encodeParts } from '../../../lib/formats/encode.js';
import { loadAllFormats, OUTPUT_FORMATS } from '../../../lib/formats/table.js';
import { collect, read, recordingOf } from '../../support/recordings.js';

const loaded = vi.hoisted(() => []);

vi.mock('../../../lib/formats/ttyrec.js', (original) => {
  loaded.push('ttyrec');
  return original();
});

test('a cast loads no other format, and other input does', async () => {
  await read('{"version":2,"width":80,"height":24}\n[1, "o", "a"]\n');
  await collect(encodeParts(recordingOf([[1, 'o', 'a']]), '-', { format: 'v2', warn() {} }));
  expect(loaded).toEqual([]);
  await read('a log\r\n', { raw: 'exact' });
  expect(loaded).toEqual(['ttyrec']);
});

test('the formats that are offered for output are those that have a writer', async () => {
  const written = (await loadAllFormats()).filter(({ writer }) => writer);
  expect(written.map(({ name }) => name)).toEqual(OUTPUT_FORMATS);
});
