// Tells formats apart by their first bytes. A cast is known at once, and does not come here.
import { isBinary } from '../io/binary-detection.js';
import type { ByteSource } from '../io/byte-source.js';
import { type Damage, NotARecording } from '../stream/damage.js';
import { Wakeup } from '../stream/wakeup.js';
import { EVENT_LINE } from './asciicast/first-bytes.js';
import { CERTAINTIES } from './definition.js';
import { isClassicTiming } from './script/timing-file.js';
import { loadAllFormats, type LoadedFormat } from './table.js';

const SAMPLE_BYTES = 4096;

/** How long text on a live pipe is watched before it is judged. */
const PATIENCE_MS = 100;

function judge(head: Buffer, formats: readonly LoadedFormat[]): LoadedFormat | undefined {
  const text = head.toString().replace(/^\ufeff/, '');
  for (const certainty of CERTAINTIES) {
    const found = formats.find(
      (format) => !format.directory && (format.certainty ?? 'possible') === certainty && format.detect?.(head, text),
    );
    if (found) return found;
  }
  return undefined;
}

/** Whether a start that looks like nothing known may still become something. */
const isOpen = (text: string): boolean =>
  /^\s*$|^[^]{0,22}[\0\x80-\xff][^\n]{0,22}$|^(?:Script|\[\d)[^\n]*$|^# Recorded/.test(text) &&
  text.length < SAMPLE_BYTES;

/** The format that claims the input, if any does. */
export async function detect(source: ByteSource): Promise<LoadedFormat | undefined> {
  const formats = await loadAllFormats();
  const timer = new Wakeup();
  await source.fill(SAMPLE_BYTES, timer.wait(PATIENCE_MS));
  timer.wake();
  for (;;) {
    const head = source.head.subarray(0, SAMPLE_BYTES);
    const found = judge(head, formats);
    if (found !== undefined || !isOpen(head.toString('latin1')) || !(await source.fill(head.length + 1))) return found;
  }
}

/** Refuses a cast that has lost its header. */
export function checkNotDamaged(source: ByteSource, damage: Damage): void {
  const head = source.head.subarray(0, SAMPLE_BYTES);
  const [line] = EVENT_LINE.exec(head.toString()) ?? [];
  // A log can show a cast, but a terminal would have put CR after its lines.
  if (
    line !== undefined &&
    (head
      .toString()
      .replace(/^\ufeff/, '')
      .startsWith(line) ||
      !head.includes('\r\n'))
  ) {
    throw damage.error(
      1,
      'the header is missing or damaged; start with {"version":2,"width":80,"height":24}, or read it as text with --from raw',
    );
  }
}

/** A log may have NULs in a few lines, as from `find -print0`. UTF-16 and padded records have more. */
function isTextWithNuls(head: Buffer): boolean {
  const text = head.toString('latin1');
  const lines = text.split('\n').filter((line) => line !== '');
  const withNuls = lines.filter((line) => line.includes('\0'));
  const nuls = text.split('\0').length - 1;
  const rest = Buffer.from(text.replaceAll('\0', ' '), 'latin1');
  return withNuls.length * 2 <= lines.length && nuls * 3 < text.length && !/[\x01-\x06]/.test(text) && !isBinary(rest);
}

/** Refuses what must not be taken for terminal output. */
export async function checkRaw(source: ByteSource, allowed: boolean, damage: Damage): Promise<void> {
  const head = source.head.subarray(0, SAMPLE_BYTES);
  if (isClassicTiming(head))
    throw damage.error(undefined, 'this is a timing file; name its typescript, and give this to --timing');
  if (isBinary(head) && !isTextWithNuls(head))
    throw new NotARecording(
      `${damage.name}: not a recording, but a binary file of another kind`,
      'if it is one, name its format with --from',
    );
  if (!allowed)
    throw new NotARecording(`${damage.name}: not a recording`, 'if it is terminal output or a log, add --from raw');
  const { looksTimed } = await import('./imported/index.js');
  if (looksTimed(head.toString()))
    damage.notice(
      undefined,
      'this looks like timed records of an unknown format, and is read as plain text; if that is right, add --from raw',
    );
}
