import { SHELL_CODE } from '../shell/turn.js';
import { printable } from '../stream/errors.js';
import { printableJson } from '../stream/json.js';
import type { Recording } from '../stream/recording.js';
import { formatSeconds, fromSeconds, type Micros, SECOND } from '../stream/time.js';

/** A pause longer than this is idle time, unless the header has a limit of its own. */
const IDLE_AFTER = 2 * SECOND;

const MAX_LISTED = 1000;
const MAX_LABEL = 1000;

/** What `tstatus --json` prints. Times are seconds. */
export interface Status {
  readonly input: string;
  readonly format: string;
  readonly width: number;
  readonly height: number;
  readonly timestamp: number | null;
  readonly frames: number;
  readonly duration: number;
  readonly title: string | null;
  readonly command: string | null;
  readonly exit_status: number | null;
  readonly idle_time_limit: number | null;
  readonly idle_time: number;
  readonly longest_pause: number;
  readonly marker_count: number;
  readonly markers: readonly { time: number; label: string }[];
}

export async function statusOf({
  header,
  batches,
  name,
  format,
}: Recording & { name: string; format: string }): Promise<Status> {
  const limit = fromSeconds(header.idle_time_limit ?? 0) || IDLE_AFTER;
  const markers: { time: number; label: string }[] = [];
  let frames = 0;
  let markerCount = 0;
  let exit = NaN;
  let latest: Micros = 0;
  let idle: Micros = 0;
  let longest: Micros = 0;
  for await (const batch of batches) {
    for (const event of batch) {
      if (event.code === SHELL_CODE) continue;
      frames++;
      const pause = event.time - latest;
      latest = event.time;
      if (pause > limit) idle += pause - limit;
      if (pause > longest) longest = pause;
      if (event.code === 'x') exit = parseInt(event.text);
      if (event.code === 'm' && ++markerCount <= MAX_LISTED)
        markers.push({ time: latest / SECOND, label: event.text.slice(0, MAX_LABEL) });
    }
  }
  return {
    input: name,
    format,
    width: header.width,
    height: header.height,
    timestamp: header.timestamp ?? null,
    frames,
    duration: latest / SECOND,
    title: header.title ?? null,
    command: header.command ?? null,
    exit_status: Number.isNaN(exit) ? null : exit,
    idle_time_limit: header.idle_time_limit ?? null,
    idle_time: idle / SECOND,
    longest_pause: longest / SECOND,
    marker_count: markerCount,
    markers,
  };
}

function date(timestamp: number | null): string {
  const moment = new Date((timestamp ?? NaN) * 1000);
  return Number.isNaN(moment.getTime()) ? 'unknown' : moment.toISOString().replace('T', ' ').replace('.000Z', '+00:00');
}

export function formatStatus(status: Status, json: boolean): string {
  if (json) return `${printableJson(status)}\n`;
  const seconds = (value: number): string => formatSeconds(fromSeconds(value));
  const limit = (status.idle_time_limit ?? 0) || IDLE_AFTER / SECOND;
  const fields = {
    Input: status.input,
    Date: date(status.timestamp),
    Frames: status.frames,
    Duration: status.duration.toFixed(6),
    Format: status.format,
    Size: `${status.width}x${status.height}`,
    Title: status.title,
    Command: status.command,
    'Exit status': status.exit_status,
    'Idle time': `${seconds(status.idle_time)} beyond pauses of ${seconds(limit)}; the longest is ${seconds(status.longest_pause)}`,
    Markers: status.marker_count,
  };
  return [
    ...Object.entries(fields).flatMap(([name, value]) => (value === null ? [] : [`${name}: ${value}`])),
    ...status.markers.map(({ time, label }) => `  ${seconds(time)} ${label}`),
  ]
    .map((line) => `${printable(line)}\n`)
    .join('');
}
