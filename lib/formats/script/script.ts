// The typescript of script(1): a log, alone or with a timing file. An advanced timing file names its logs.
import { existsSync } from 'node:fs';
import type { ByteSource } from '../../io/byte-source.js';
import type { Recording } from '../../stream/recording.js';
import type { FileFormat, Target } from '../definition.js';
import type { Capacity } from '../losses.js';
import type { ReaderContext } from '../reader-context.js';
import { isAdvanced, type ScriptFiles } from './file-set.js';
import { isAdvancedTiming } from './timing-file.js';
import { isTypescript, readTypescript } from './typescript.js';
import { writeScript } from './writer.js';

/** More than a start line takes. */
const HEAD_BYTES = 4096;

async function read(source: ByteSource, context: ReaderContext): Promise<Recording> {
  const { timing, timingIfFits } = context.options;
  const head = source.head.subarray(0, HEAD_BYTES);
  const isTiming = isAdvancedTiming(head) && !isTypescript(head);
  const hasTiming = timing !== undefined && (!timingIfFits || existsSync(timing));
  if (isTiming || hasTiming) return (await import('./timed-reader.js')).readScript(source, context, isTiming);
  context.noteUnreadFiles();
  return readTypescript(source, context);
}

const filesFor = ({ path, script }: Target): ScriptFiles => ({ output: path, ...script });

function capacity(target: Target): Capacity {
  const files = filesFor(target);
  const advanced = isAdvanced(files);
  const codes = `ox${files.input === undefined ? '' : 'i'}${advanced ? 'r' : ''}`;
  if (files.timing === undefined) return { label: 'a typescript without --timing', codes, bytes: true, untimed: true };
  return { label: advanced ? undefined : 'classic timing', codes, bytes: true };
}

export const script: FileFormat = {
  terminalText: true,
  scriptFiles: true,
  detect: (head) => isTypescript(head) || isAdvancedTiming(head),
  read,
  writer: { capacity, write: (recording, target) => writeScript(recording, filesFor(target)), keepsEnv: true },
  append: { by: 'session' },
};
