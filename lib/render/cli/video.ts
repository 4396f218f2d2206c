// The work of trender-video: choosing the format, and showing progress.
import { onEveryExit } from '../../cli/exit.js';
import { endProgress, showProgress, warn } from '../../cli/messages.js';
import { checkOutput } from '../../cli/output.js';
import { isStandardOutput, isTerminal, STDERR } from '../../cli/standard-streams.js';
import { warnUnused } from '../../cli/unused-options.js';
import { checkName } from '../../formats/file-kinds.js';
import type { Recording } from '../../stream/recording.js';
import type { ImageRequest } from '../image/render.js';
import { ENCODINGS, type VideoFormat, videoFormatFor } from '../video/formats.js';

interface VideoValues {
  readonly to?: VideoFormat;
  readonly output?: string;
  readonly 'no-loop': boolean;
}

const formatOf = ({ to, output }: VideoValues): VideoFormat => to ?? videoFormatFor(output) ?? 'mp4';

export function checkVideoOptions(values: VideoValues): void {
  const { to, output } = values;
  const format = formatOf(values);
  const implied = videoFormatFor(output);
  if (isStandardOutput(output)) checkOutput(output, 'video');
  else if (implied === undefined) checkName(output, 'video', warn, to !== undefined);
  else if (implied !== format)
    warn(`${output}: the name implies the format ${implied}, but this writes ${format}, as was asked`);
  warnUnused(values, [[!ENCODINGS[format].isImage, ['no-loop'], `on ${format}, whose player decides that`]]);
}

export async function* videoOf(
  recording: Recording,
  request: ImageRequest,
  values: VideoValues,
): AsyncGenerator<Uint8Array> {
  const { renderVideo } = await import('../video/render.js');
  let shown = -1;
  const showShare = (share: number): void => {
    const percent = Math.floor(100 * share);
    if (percent > shown) showProgress(`encoding, ${percent}%`);
    shown = percent;
  };
  onEveryExit(endProgress);
  const progress = isTerminal(STDERR) ? showShare : undefined;
  for await (const chunk of renderVideo(recording, {
    ...request,
    format: formatOf(values),
    progress,
    guard: onEveryExit,
  })) {
    endProgress();
    yield chunk;
  }
}
