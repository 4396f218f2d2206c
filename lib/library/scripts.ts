// Running scripts and tapes, as the library offers it. The runner is loaded when it is first called.
import { Readable } from 'node:stream';
import { readPath } from '../io/file-chunks.js';
import { identityAt } from '../io/same-file.js';
import type { Script } from '../script/script.js';
import { aBoolean, aFileName, anObject, aWholeNumber, checked, fields, listOf } from '../stream/checks.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { drain, type Recording } from '../stream/recording.js';
import { aWarn, readableOnce } from './arguments.js';
import { withCleanups } from './cleanups.js';

/** A file's name, or an object with the keys of a script. */
export type ScriptSource = string | Record<string, unknown>;

export interface ScriptOptions {
  /** Write the delays into the timeline instead of waiting. */
  readonly fast?: boolean;
  /** The seed of the random delays. */
  readonly seed?: number;
  /** Record the keys too, for `replay`. */
  readonly stdin?: boolean;
  /** Keep what is hidden in the recording, where it takes no time. */
  readonly withHidden?: boolean;
  readonly warn?: Warn;
}

export interface SaveScriptOptions extends ScriptOptions {
  /** Files to write instead of the script's outputs. */
  readonly outputs?: readonly string[];
}

const SCRIPT_FIELDS = { fast: aBoolean, seed: aWholeNumber(0), stdin: aBoolean, withHidden: aBoolean, warn: aWarn };

const ignore = (): undefined => undefined;

async function load(script: ScriptSource, warn: Warn): Promise<Script> {
  const { loadScript } = await import('../script/load.js');
  if (typeof script === 'string') return loadScript(readPath(checked('script', script, aFileName)), script, { warn });
  const json = Buffer.from(JSON.stringify(checked('script', script, anObject)));
  return loadScript(Readable.from([json]), 'script', { warn, syntax: 'json' });
}

/** Types a script or a tape into a shell, and writes no file. Reading the recording fails if the script does. */
export async function runScript(script: ScriptSource, options: ScriptOptions = {}): Promise<Recording> {
  const { warn = ignore, ...others } = checked('options', options, fields<ScriptOptions>(SCRIPT_FIELDS));
  const { recordScript } = await import('../script/run/runner.js');
  const take = await recordScript(await load(script, warn), { ...others, warn, onExit: ignore });
  return readableOnce(take.recording);
}

/** Runs a script or a tape, and writes its outputs and screenshots: all of them, or none if it fails. */
export async function saveScript(script: ScriptSource, options: SaveScriptOptions = {}): Promise<void> {
  const check = fields<SaveScriptOptions>({ ...SCRIPT_FIELDS, outputs: listOf(aFileName) });
  const { warn = ignore, ...others } = checked('options', options, check);
  const loaded = await load(script, warn);
  const names = others.outputs ?? loaded.outputs.map(({ name }) => name);
  if (names.includes('-') || (names.length === 0 && !loaded.actions.some(({ id }) => id === 'Screenshot')))
    throw new TermpipeError('there is no file to write; name one in options.outputs, or use runScript');
  const outputs = await import('../script/outputs.js');
  const source = typeof script === 'string' ? identityAt(script) : undefined;
  await withCleanups((onExit) => outputs.saveScript(loaded, { ...others, warn, source, onExit, toStream: drain }));
}
