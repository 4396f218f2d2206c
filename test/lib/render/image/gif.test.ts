import os from 'node:os';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { GifReader } from 'omggif';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { animationOf } from '../../../../lib/render/image/animation.js';
import { encodeFrame } from '../../../../lib/render/image/gif-frame.js';
import { Lzw } from '../../../../lib/render/image/lzw.js';
import { Raster } from '../../../../lib/render/image/raster.js';
import { looksOf, renderGif } from '../../../../lib/render/image/render.js';
import { collect, recordingOf } from '../../../support/recordings.js';

afterEach(() => vi.restoreAllMocks());

/** One output a second. */
const film = (outputs) =>
  recordingOf(
    outputs.map((text, time) => [time, 'o', text]),
    { width: 20, height: 15 },
  );

const gifOf = async (outputs, request = {}) => Buffer.concat(await collect(renderGif(film(outputs), request)));

/** The pixels that a viewer sees after each frame. */
function decode(bytes) {
  const reader = new GifReader(bytes);
  const pixels = Buffer.alloc(reader.width * reader.height * 4);
  return Array.from({ length: reader.numFrames() }, (_, frame) => {
    reader.decodeAndBlitFrameRGBA(frame, pixels);
    return Buffer.from(pixels);
  });
}

/** Each picture, drawn from nothing. */
async function drawn(outputs, request = {}) {
  const recording = film(outputs);
  const { size, pictures } = await animationOf(recording, request);
  const images = [];
  for await (const { picture } of pictures) {
    const raster = await Raster.open(size, { ...looksOf(request, recording.header), forGif: true });
    raster.draw(picture);
    images.push(Buffer.from(raster.pixels.buffer));
  }
  return images;
}

/** Over 255 colours, a cell each. */
const rainbow = (cells = 290) =>
  `\x1b[H${Array.from({ length: cells }, (_, n) => `\x1b[48;2;${n % 256};${n >> 1};99m `).join('')}`;

describe('a frame', () => {
  /** Stretches of noise among a few colours. Enough of them fill the table of codes several times. */
  const stretch = fc.record({ length: fc.integer({ min: 1, max: 9000 }), low: fc.nat(255), spread: fc.nat(6) });

  test('decodes to its pixels, whatever the same compressor did before', () => {
    const lzw = new Lzw();
    let seed = 1;
    const noise = () => {
      seed = (seed * 48271) % 2147483647;
      return seed >> 8;
    };
    const law = fc.property(
      fc.array(stretch, { minLength: 1, maxLength: 30, size: 'max' }),
      fc.integer({ min: 1, max: 256 }),
      (stretches, colours) => {
        const all = stretches.flatMap(({ length, low, spread }) =>
          Array.from({ length }, () => (spread === 0 ? 0 : (low + (noise() % spread ** 2)) % colours)),
        );
        const width = Math.min(all.length, 100);
        const region = { x: 0, y: 0, width, height: Math.floor(all.length / width) };
        const pixels = Uint8Array.from(all.slice(0, width * region.height));
        const palette = Array.from({ length: colours }, (_, index) => index);
        const frame = encodeFrame({ region, content: { pixels, palette }, ticks: 2, first: true, loop: true }, lzw);
        const [image] = decode(Buffer.concat([frame, Buffer.from(';')]));
        expect(pixels.findIndex((index, at) => image[4 * at] !== index)).toBe(-1);
      },
    );
    fc.assert(law, { numRuns: 15 });
  });
});

describe('a GIF', () => {
  const piece = fc.constantFrom(
    ...['hello ', 'help', 'W', '\r', '\r\n', '\x1b[H', '\x1b[2J', '\x1b[P', '\x1b[15;18H', '─│█'],
    ...['\x1b[31m', '\x1b[1;3m', '\x1b[44m', '\x1b[m', '\x1b[5 q', '\x1b[3 q', '\x1b]11;#405060\x07', '\x1b]111\x07'],
  );

  test.for([{}, { radius: 10 }])('shows each picture exactly, with %j', async (request) => {
    const output = fc.array(piece, { minLength: 1 }).map((pieces) => pieces.join(''));
    const law = fc.asyncProperty(fc.array(output, { minLength: 4, maxLength: 6 }), async (outputs) => {
      const frames = decode(await gifOf(outputs, request));
      const pictures = await drawn(outputs, request);
      expect(frames.map((frame, at) => frame.equals(pictures[at]))).toEqual(pictures.map(() => true));
    });
    await fc.assert(law, { numRuns: 8 });
  });

  test('makes exact what it draws again after an approximated frame', async () => {
    // Faint blanks look the same, but are other cells.
    const outputs = [rainbow(), `\x1b[2m${rainbow(200)}\x1b[m\x1b[J`];
    const frames = decode(await gifOf(outputs));
    const pictures = await drawn(outputs);
    expect(frames.map((frame, at) => frame.equals(pictures[at]))).toEqual([false, true]);
  });
});

describe('threads', () => {
  const outputs = Array.from({ length: 90 }, (_, n) => (n === 2 ? rainbow() : `\x1b[0;3${n % 8}m\r\nline ${n}`));

  /** Lets each frame seem to take so long, and returns a spy on the frames that go to other threads. */
  function machine(cores, frameMs) {
    let now = 0;
    vi.spyOn(os, 'availableParallelism').mockReturnValue(cores);
    vi.spyOn(performance, 'now').mockImplementation(() => (now += frameMs));
    return vi.spyOn(Worker.prototype, 'postMessage');
  }

  test('make the same bytes as one core', async () => {
    const sent = machine(1, 1000);
    const alone = await gifOf(outputs);
    expect(sent).not.toHaveBeenCalled();
    machine(3, 1000);
    expect((await gifOf(outputs)).equals(alone)).toBe(true);
    expect(new Set(sent.mock.contexts).size).toBe(2);
  });

  test('are not started for little work', async () => {
    const sent = machine(8, 1);
    await gifOf(outputs);
    expect(sent).not.toHaveBeenCalled();
  });

  test('leave their frames to the main one if they fail', async () => {
    const whole = await gifOf(outputs);
    const post = Worker.prototype.postMessage;
    machine(2, 1000).mockImplementation(function () {
      post.call(this, 'no frame');
    });
    const warn = vi.fn();
    expect((await gifOf(outputs, { warn })).equals(whole)).toBe(true);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^a thread failed, so the GIF takes longer: .+$/)]]);
  });

  test('end when the reader stops', async () => {
    const sent = machine(2, 1000);
    const parts = renderGif(film(outputs), {});
    while (sent.mock.calls.length === 0) await parts.next();
    await parts.return(undefined);
    expect(sent.mock.contexts[0]).toMatchObject({ threadId: -1 });
  });
});
