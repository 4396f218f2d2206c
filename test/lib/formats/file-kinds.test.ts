import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gunzipSync } from 'node:zlib';
import { describe, expect } from 'vitest';
import { readRecording, writeRecording } from '../../../lib/index.js';
import { cast, letters, outputOf, test } from '../../support/shell.js';

const INPUT = cast(letters(1, 2));

describe.concurrent("an output's name", () => {
  test.for([
    ['tconvert -o a.gif', 'trender-gif'],
    ['tspeed 2 -o a.HTML.gz', 'trender-html'],
    ['trender-svg -o a.png', 'trender-png'],
    ['trender-png -o a.svg', 'trender-svg'],
    ['trender-png -o a.jpg', 'convert that'],
    ['trender-gif -o a.mp4', 'a video'],
    ['trender-gif -o a.txt', 'trender-text'],
    ['trender-text -o a.html', 'trender-html'],
    ['trender-text -o a.cast', 'tconvert'],
    ['trender-text --events -o a.gif', 'trender-gif'],
    ['trender-html --player -o a.cast', 'tconvert'],
    ['tshow -o a.ttyrec', 'tconvert'],
    ['theader -o a.cast', 'tconvert'],
    ['tmark --list -o a.cast', 'tconvert'],
    ['tgrep a -o a.cast', 'tconvert'],
    ['treplay -o a.cast', 'tconvert'],
    ['tcompare - /dev/null -p a.webp', 'PNG or HTML'],
    [`trec a.gif -c 'touch ran'`, 'trender-gif'],
    [`tscript -o a.jpg <(echo 'actions: [touch ran]')`, '.png'],
  ])('%s is refused', async ([line, advice], { sh }) => {
    expect(await sh.run(line, INPUT)).toMatchObject({ status: 2, stderr: expect.stringMatching(`^.*${advice}.*\n$`) });
    expect(sh.list()).toEqual([]);
  });

  test.for(['tcat -o a.txt', 'trender-html -o a.txt', 'trender-text -o a.json', 'tconvert --to raw -o a.html'])(
    '%s is written, with a warning',
    async (line, { sh }) => {
      expect(await sh.run(line, INPUT)).toMatchObject({ status: 0, stderr: expect.stringContaining('name implies') });
      expect(sh.list()).toHaveLength(1);
    },
  );

  test.for([
    'tconvert --to v3 -o o.ttyrec',
    'tconvert --to ttyrec -o o.cast.gz',
    'tconvert --to ttyrec -o o.json',
    'tconvert --to v2 -o o.raw',
    'trec -T k.tm k.cast -c true',
    'trec -O k.cast -c true',
    'trec -r k.cast -c true',
  ])('%s gets one warning of the other format', async (line, { sh }) => {
    expect(await sh.run(line, INPUT)).toMatchObject({
      status: 0,
      stderr: expect.toSatisfy((text) => text.match(/the name implies the format/g)?.length === 1),
    });
  });

  test.for([
    'tconvert --to v3 -o a.cast',
    'tconvert --to v1 -o a.cast',
    'tconvert --to v2 -o a.json',
    'trec -r typescript -c true 2>&1 | { ! grep implies >&2; }',
    'trender-text -o a.raw',
    'tconvert --to raw -o a.txt',
    'trender-text -f html -o a.html',
    'trender-text -o a.cast.txt',
    'tstatus --json -o a.txt',
    'theader --set title=a -o a.cast',
    'tgrep --mark a -o a.cast',
    'trec -T timing a.txt -c true',
  ])('%s fits', async (line, { sh }) => {
    expect(await sh.run(line, INPUT)).toMatchObject({ status: 0, stderr: '' });
  });

  test.for(['', '--scrollback'])('trender-text --events %s writes the format that it implies', async (view, { sh }) => {
    await sh.out(`trender-text --events ${view} -o a.ttyrec`, INPUT);
    expect(outputOf(await sh.events('tcat --from ttyrec a.ttyrec'))).toBe('ab\r\n');
  });

  test.for(['tstatus', 'tgrep ab'])('%s writes JSON to a.json', async (line, { sh }) => {
    await sh.out(`${line} -o a.json`, INPUT);
    expect(JSON.parse(sh.read('a.json'))).toBeTypeOf('object');
  });

  test.for(['--list', '--json'])('twatch %s -o a.cast is refused', async (option, { sh }) => {
    const relay = createServer((_, response) => response.end('[]')).listen(0, '127.0.0.1');
    sh.cleanups.push(() => relay.close());
    await once(relay, 'listening');
    const { port } = relay.address() as AddressInfo;
    expect(await sh.run(`twatch --server http://127.0.0.1:${port} ${option} -o a.cast`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('tconvert'),
    });
    expect(sh.list()).toEqual([]);
  });

  test('.svgz is a compressed SVG', async ({ sh }) => {
    await sh.out('trender-svg -o a.svgz', INPUT);
    expect(gunzipSync(sh.bytes('a.svgz')).toString()).toMatch(/^<svg/);
  });
});

describe.concurrent("a typescript's other files", () => {
  const TO_SCRIPT = 'tconvert --to script';

  test.for([
    `${TO_SCRIPT} --timing t.cast t.cast -o n.log`,
    `${TO_SCRIPT} --timing t.cast in -o n.log`,
    `${TO_SCRIPT} --log-in t.cast in -o n.log`,
    `${TO_SCRIPT} -T q.gif in -o n.log`,
    `${TO_SCRIPT} -T ./in in -o n.log`,
    `${TO_SCRIPT} -T ./in in -o in`,
    `${TO_SCRIPT} --log-in link in -o n.log`,
    `${TO_SCRIPT} --timing in -o n.log < in`,
    `${TO_SCRIPT} --timing tm -T tm log -o n.log`,
    `${TO_SCRIPT} --timing tm -T n.tm log -o tm`,
    'trec --overwrite -O n.log -T t.cast -c true',
  ])('%s is refused, and changes nothing', async (line, { sh }) => {
    await sh.out(`tee in > t.cast; ln -s in link; ${TO_SCRIPT} --timing tm in -o log`, INPUT);
    const before = await sh.out('cksum *');
    expect(await sh.run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^.*\n$/) });
    expect(await sh.out('cksum *')).toBe(before);
  });

  test('are refused by the library for another format', async ({ sh }) => {
    const recording = await readRecording(Buffer.from(INPUT));
    const written = writeRecording(recording, `${sh.path}/a.cast`, { timing: `${sh.path}/a.tm` });
    await expect(written).rejects.toThrow("format: 'script'");
    expect(sh.list()).toEqual([]);
  });

  test('are converted in place as a whole', async ({ sh }) => {
    await sh.out(`${TO_SCRIPT} --timing tm -o log && ${TO_SCRIPT} --timing tm -T tm -m advanced log -o log`, INPUT);
    expect(sh.read('tm')).toMatch(/^H /);
    expect(await sh.events('tcat --timing tm log')).toEqual(letters(1, 2));
  });
});
