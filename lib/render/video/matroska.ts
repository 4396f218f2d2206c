// As much of Matroska (RFC 9559) as carries raw frames and their times through a pipe. Times are milliseconds.

const ID = {
  ebml: '1a45dfa3',
  docType: '4282',
  segment: '18538067',
  info: '1549a966',
  timestampScale: '2ad7b1',
  tracks: '1654ae6b',
  trackEntry: 'ae',
  trackNumber: 'd7',
  trackType: '83',
  codec: '86',
  defaultDuration: '23e383',
  video: 'e0',
  pixelWidth: 'b0',
  pixelHeight: 'ba',
  fourCc: '2eb524',
  cluster: '1f43b675',
  timestamp: 'e7',
  simpleBlock: 'a3',
};

const NANOSECONDS_PER_MS = 1_000_000;
const TRACK = 1;
const VIDEO_TYPE = 1;
const UNKNOWN_SIZE = 'ff';

/** The track, no offset from the cluster's time, and the flag of a key frame. */
const BLOCK_HEADER = Buffer.of(0x80 | TRACK, 0, 0, 0x80);

const hex = (value: number, bytes: number): string => value.toString(16).padStart(2 * bytes, '0');

/** An element's ID and size. A size that begins with 01 has seven more bytes. */
const opening = (id: string, size: number): Buffer => Buffer.from(`${id}01${hex(size, 7)}`, 'hex');

function element(id: string, ...children: Buffer[]): Buffer {
  const body = Buffer.concat(children);
  return Buffer.concat([opening(id, body.length), body]);
}

const whole = (id: string, value: number): Buffer => element(id, Buffer.from(hex(value, 8), 'hex'));

const word = (id: string, value: string): Buffer => element(id, Buffer.from(value));

/** What comes before all frames. `lastMs` is the length of a frame that no other follows. */
export const streamHeader = (width: number, height: number, lastMs: number): Buffer =>
  Buffer.concat([
    element(ID.ebml, word(ID.docType, 'matroska')),
    Buffer.from(ID.segment + UNKNOWN_SIZE, 'hex'),
    element(ID.info, whole(ID.timestampScale, NANOSECONDS_PER_MS)),
    element(
      ID.tracks,
      element(
        ID.trackEntry,
        whole(ID.trackNumber, TRACK),
        whole(ID.trackType, VIDEO_TYPE),
        word(ID.codec, 'V_UNCOMPRESSED'),
        whole(ID.defaultDuration, lastMs * NANOSECONDS_PER_MS),
        element(ID.video, whole(ID.pixelWidth, width), whole(ID.pixelHeight, height), word(ID.fourCc, 'RGBA')),
      ),
    ),
  ]);

/** What comes before a frame's pixels. */
export function frameHeader(ms: number, pixelBytes: number): Buffer {
  const block = opening(ID.simpleBlock, BLOCK_HEADER.length + pixelBytes);
  const start = Buffer.concat([whole(ID.timestamp, ms), block, BLOCK_HEADER]);
  return Buffer.concat([opening(ID.cluster, start.length + pixelBytes), start]);
}
