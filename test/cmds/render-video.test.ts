import { chmodSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { openPage } from '../support/browser.js';
import { eventually } from '../support/eventually.js';
import { cast, ROOT, test } from '../support/shell.js';
import { openTerminal } from '../support/terminal.js';

const COLOURS = [
  [220, 40, 40],
  [30, 200, 60],
  [40, 60, 230],
];
const fill = (rgb) => `\x1b[?25l\x1b[48;2;${rgb.join(';')}m\x1b[2J`;

/** Three screens of one colour each, with output between them that changes nothing. It lasts 101 s with the hold. */
const INPUT = cast(
  [
    [0, 'o', fill(COLOURS[0])],
    [0.507, 'o', fill(COLOURS[1])],
    [30, 'o', fill(COLOURS[1])],
    [60.5, 'o', fill(COLOURS[2])],
    [100, 'o', ''],
  ],
  { width: 5, height: 3 },
);

/** Which of the colours a pixel is, give or take what a lossy format may lose. */
const colourOf = (pixel) => COLOURS.findIndex((rgb) => rgb.every((value, at) => Math.abs(value - pixel[at]) <= 4));

async function decode(sh, name) {
  const entries = 'stream=codec_name,pix_fmt,width,height,color_space:format=duration:packet=pts_time,duration_time';
  const probed = JSON.parse(await sh.out(`ffprobe -v error -of json -show_entries ${entries} ${name}`));
  const { bytes } = await sh.run(`ffmpeg -v error -i ${name} -vsync 0 -vf format=rgb24,crop=1:1 -f rawvideo -`);
  const last = probed.packets.at(-1);
  return {
    ...probed.streams[0],
    length: Number(probed.format.duration ?? Number(last.pts_time) + Number(last.duration_time)),
    starts: probed.packets.map((packet) => Math.round(packet.pts_time * 1000)),
    colours: probed.packets.map((_, at) => colourOf(bytes.subarray(3 * at))),
  };
}

/** Puts an ffmpeg on the PATH that has only libx264, and runs the given lines in place of encoding. */
function fakeFfmpeg(sh, lines) {
  sh.write('bin/ffmpeg', `#!/bin/bash\n[[ $* == *-encoders ]] && exec echo ' V..... libx264 H.264'\n${lines}\n`);
  chmodSync(`${sh.path}/bin/ffmpeg`, 0o755);
  sh.write('work/a.mp4', 'old');
  sh.env.PATH = `${sh.path}/bin:${sh.env.PATH}`;
  sh.env.TMPDIR = `${sh.path}/work`;
}

const WRITE_PART = 'out=${*: -1}; echo part > "${out#file:}"';

describe.concurrent('trender-video', () => {
  test.for([
    ['mp4', 'h264'],
    ['mov', 'h264'],
    ['mkv', 'h264'],
    ['webm', 'vp9'],
  ])('%s has the changed frames, their colours and the whole length', async ([suffix, codec], { sh, needs }) => {
    needs('ffmpeg', 'ffprobe');
    // Its sides would be 69 and 81.
    await sh.out(`trender-video --font-size 15 --padding 12 --output='-a:b.${suffix}'`, INPUT);
    expect(await decode(sh, `./-a:b.${suffix}`)).toMatchObject({
      codec_name: codec,
      pix_fmt: 'yuv420p',
      color_space: 'bt709',
      width: 70,
      height: 82,
      starts: [0, 507, 60_500, 100_980],
      colours: [0, 1, 2, 2],
      length: expect.closeTo(101, 1),
    });
  });

  test('an APNG has them too, and goes to a pipe', async ({ sh, needs }) => {
    needs('ffmpeg', 'ffprobe');
    await sh.out('trender-video --to apng --no-loop --hold 40 | cat > a.png', INPUT);
    expect(await decode(sh, 'a.png')).toMatchObject({
      codec_name: 'apng',
      starts: [0, 507, 60_500, 126_035, 139_980],
      colours: [0, 1, 2, 2, 2],
      length: expect.closeTo(140, 2),
    });
    const bytes = sh.bytes('a.png');
    expect(bytes.readUInt32BE(bytes.indexOf('acTL') + 8)).toBe(1);
  });

  test("Chromium decodes the library's WebP and MP4", async ({ sh, needs }) => {
    needs('ffmpeg', 'chromium');
    // Only the built library has the fonts beside it.
    const { readRecording, renderVideo } = await import(`${ROOT}/dist/library/index.js`);
    const open = () => readRecording(Buffer.from(INPUT));
    const webp = await renderVideo(await open(), { format: 'webp' });
    const mp4 = await renderVideo(await open());
    expect(mp4.indexOf('moov')).toBeLessThan(mp4.indexOf('mdat'));
    sh.write('a.html', `<video src="data:video/mp4;base64,${mp4.toString('base64')}"></video><canvas></canvas>`);
    const { page } = await openPage(sh, 'a.html');
    const seen = await page.evaluate(`(async () => {
      const pen = document.querySelector('canvas').getContext('2d');
      const pixelOf = (image) => (pen.drawImage(image, 0, 0), [...pen.getImageData(36, 40, 1, 1).data]);
      const decoder = new ImageDecoder({ type: 'image/webp', data: Uint8Array.from([${[...webp]}]) });
      await decoder.tracks.ready;
      const frames = [];
      for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++) {
        const { image } = await decoder.decode({ frameIndex });
        frames.push({ ms: image.duration / 1000, rgb: pixelOf(image).slice(0, 3) });
      }
      const video = document.querySelector('video');
      video.currentTime = 30;
      await new Promise((done) => (video.onseeked = done));
      return { frames, length: video.duration };
    })()`);
    expect(seen.frames).toEqual([507, 59_993, 40_500].map((ms, at) => ({ ms, rgb: COLOURS[at] })));
    expect(seen.length).toBeCloseTo(101, 1);
  });

  test('a margin is white in a film', async ({ sh, needs }) => {
    needs('ffmpeg');
    await sh.out('trender-video --margin 20 -o a.mp4', INPUT);
    const { bytes } = await sh.run('ffmpeg -v error -i a.mp4 -frames 1 -vf format=rgb24,crop=1:1:2:2 -f rawvideo -');
    expect(Math.min(...bytes)).toBeGreaterThan(250);
  });

  test('names a character that no font has', async ({ sh, needs }) => {
    needs('ffmpeg');
    const { stderr } = await sh.run('trender-video -o a.mp4', cast([[0, 'o', '\u{10fff0}']], { width: 5, height: 3 }));
    expect(stderr).toMatch(/^trender-video: no font has U\+10FFF0.*\n$/);
  });

  test('says how to get ffmpeg', async ({ sh }) => {
    const line =
      'mkdir bin; ln -s "$(command -v node)" bin; run=$(command -v trender-video); PATH=$PWD/bin $run -o a.mp4';
    expect(await sh.run(line, INPUT)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^.*apt install ffmpeg.*\n$/),
    });
    expect(sh.list()).toEqual(['bin']);
  });

  test.for([
    ['failed with status 1: disk full', `${WRITE_PART}; echo 'disk full' >&2; exit 1`, '-o work/a.mp4'],
    ['wrote no video', 'cat > /dev/null', '-o work/a.mp4'],
    ['stopped before the last frame', WRITE_PART, '--font-size 60 -o work/a.mp4'],
    ['lacks the encoder libvpx-vp9', '', '-o work/a.webm'],
  ])('an ffmpeg that %s leaves the folder as it was', async ([message, lines, options], { sh }) => {
    fakeFfmpeg(sh, lines);
    expect(await sh.run(`trender-video --idle-time-limit 2 ${options}`, INPUT)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`^.*${message}.*\n$`),
    });
    expect({ files: sh.list('work'), old: sh.read('work/a.mp4') }).toEqual({ files: ['a.mp4'], old: 'old' });
  });

  test('shows progress on a terminal, writes no video to it, and leaves nothing after Ctrl-C', async ({ sh }) => {
    fakeFfmpeg(sh, `${WRITE_PART}; trap '' INT; cat > /dev/null; echo $$ > pid; exec sleep 600`);
    sh.write('in.cast', INPUT);
    const terminal = await openTerminal(sh);
    terminal.enter('trender-video in.cast');
    await terminal.sees(/a video is binary[^]*status=2/);
    terminal.enter('trender-video in.cast -o work/a.mp4');
    await terminal.sees(/encoding, 100%/);
    await eventually(() => sh.read('pid')).toMatch(/\n/);
    terminal.type('\x03');
    await eventually(() => sh.list('work')).toEqual(['a.mp4']);
    await eventually(async () => (await sh.run('ps -o stat= -p $(cat pid)')).stdout).toMatch(/^(Z.*\n)?$/);
    expect(sh.read('work/a.mp4')).toBe('old');
  });

  test.for(['a.gif', 'a.avi', 'a.txt'])('refuses the name %s', async (name, { sh }) => {
    expect(await sh.run(`trender-video -o ${name}`, INPUT)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the name implies'),
    });
  });
});
