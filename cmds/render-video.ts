import { option } from '../lib/cli/command.js';
import { renderCommand } from '../lib/cli/filter-command.js';
import { steadyHeap } from '../lib/cli/steady-heap.js';
import { oneOf } from '../lib/cli/value-parsers.js';
import { animationOptions, checkImageOptions, imageOptions, imageRequest } from '../lib/render/cli/options.js';
import { checkVideoOptions, videoOf } from '../lib/render/cli/video.js';
import { VIDEO_FORMATS } from '../lib/render/video/formats.js';

export default renderCommand({
  summary: 'make an MP4, a WebM, an animated WebP or an APNG',
  args: {
    to: option(
      'FORMAT',
      oneOf(VIDEO_FORMATS),
      "mp4, webm, webp, apng, mov or mkv; by default what the output's name implies, or mp4",
    ),
    ...animationOptions,
    ...imageOptions,
  },
  examples: [['trender-video --idle-time-limit 1 --window demo.cast -o demo.mp4', 'make a brisk video']],
  raw: 'shown',
  check(values) {
    checkVideoOptions(values);
    checkImageOptions(values);
  },
  render(recording, values) {
    steadyHeap();
    return videoOf(recording, imageRequest(values), values);
  },
});
