import { identityAt } from '../io/same-file.js';
import { atOnce, type Commit, compressing, type Guard, openFileSink, pourParts, type Sink } from '../io/sink.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import type { Recording } from '../stream/recording.js';
import { encodeParts, type WriteOptions } from './encode.js';
import { checkRecordingName, checkSideName } from './file-kinds.js';
import type { ScriptFiles } from './script/file-set.js';
import { formatFor, loadFormat, STREAM_FORMAT } from './table.js';

export interface SaveOptions extends Partial<WriteOptions> {
  readonly guard: Guard;
  readonly commit?: Commit;
  /** Opens each file. By default it is written beside its target, and renamed at the end. */
  readonly open?: (name: string) => Sink;
}

/** The names of all the files that an output has. */
export function filesOf(path: string, script: ScriptFiles | undefined): string[] {
  const logs = [...new Set([script && 'output' in script ? script.output : path, script?.input])];
  if (script?.timing !== undefined && logs.includes(script.timing))
    throw new TermpipeError('the timing needs a file of its own; give it another name');
  return [...logs, script?.timing].filter((name) => name !== undefined);
}

/** Checks the names of the files that go with `path`. */
export function checkSideFiles(path: string, script: ScriptFiles | undefined, warn: Warn): void {
  if (!script) return;
  const files = filesOf(path, script);
  for (const file of files) if (file !== path) checkSideName(file, file === script.timing ? 'timing' : 'log', warn);
  const identities = files.map(identityAt).filter((identity) => identity !== undefined);
  if (new Set(identities).size < identities.length)
    throw new TermpipeError('two of the names are one file; give each its own');
}

/** Writes a recording in the format that is asked for, or that the name implies, or else as the stream. */
export async function saveRecording(recording: Recording, path: string, options: SaveOptions): Promise<void> {
  const {
    guard,
    commit = atOnce,
    open = (name: string) => openFileSink(name, guard, commit),
    warn = () => undefined,
  } = options;
  const format = await loadFormat(options.format ?? formatFor(path) ?? STREAM_FORMAT);
  checkSideFiles(path, options.script, warn);
  checkRecordingName(path, options.format && format, warn);
  const parts = encodeParts(recording, path, { ...options, format: format.name, warn });
  if (format.directory) return (await import('./directory.js')).replaceDirectory(parts, path, format, guard, commit);
  const sinks = new Map<string, Sink>();
  for (const file of filesOf(path, options.script)) sinks.set(file, await compressing(file, () => open(file)));
  await pourParts(parts, sinks);
}
