// The kinds of video, and what ffmpeg must be told for each.

export const VIDEO_FORMATS = ['mp4', 'webm', 'webp', 'apng', 'mov', 'mkv'] as const;

export type VideoFormat = (typeof VIDEO_FORMATS)[number];

/** The format that a file's name implies, compressed or not. */
export const videoFormatFor = (name = ''): VideoFormat | undefined =>
  VIDEO_FORMATS.find((format) => ENCODINGS[format].suffix.test(name.replace(/\.gz$/i, '')));

export interface Encoding {
  readonly suffix: RegExp;
  readonly encoder: string;
  /** An animated image may be transparent, and says whether it loops. A film is opaque, and has even sides. */
  readonly isImage: boolean;
  /** `plays` is 0 for ever. `lastMs` is the length of the last frame. */
  readonly options: (plays: number, lastMs: number) => string;
}

/** Left alone, ffmpeg converts by BT.601 and does not say so, while players take a large picture for BT.709. */
const TO_YUV = [
  '-vf scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_inp,format=yuv420p,' +
    'setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1',
  '-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1',
].join(' ');

const INDEX_FIRST = '-video_track_timescale 1000 -movflags +faststart';

const h264 = (suffix: RegExp, container: string): Encoding => ({
  suffix,
  encoder: 'libx264',
  isImage: false,
  // With B-frames at uneven times, the index gives a wrong length.
  options: () => `${TO_YUV} -preset veryfast -crf 18 -bf 0 ${container}`,
});

export const ENCODINGS: Record<VideoFormat, Encoding> = {
  mp4: h264(/\.(mp4|m4v)$/i, `${INDEX_FIRST} -f mp4`),
  mov: h264(/\.mov$/i, `${INDEX_FIRST} -f mov`),
  mkv: h264(/\.mkv$/i, '-f matroska'),
  webm: {
    suffix: /\.webm$/i,
    encoder: 'libvpx-vp9',
    isImage: false,
    options: () => `${TO_YUV} -crf 20 -b:v 0 -deadline realtime -cpu-used 6 -row-mt 1 -f webm`,
  },
  webp: {
    suffix: /\.webp$/i,
    encoder: 'libwebp_anim',
    isImage: true,
    // Without loss, quality is the effort spent on compression.
    options: (plays) => `-pix_fmt bgra -lossless 1 -quality 25 -loop ${plays} -f webp`,
  },
  apng: {
    suffix: /\.a?png$/i,
    encoder: 'apng',
    isImage: true,
    options: (plays, lastMs) => `-pix_fmt rgba -plays ${plays} -final_delay ${lastMs}/1000 -f apng`,
  },
};
