// Runs a script and writes its files: all of them, or none.
import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { kindFor } from '../formats/file-kinds.js';
import { saveRecording } from '../formats/save.js';
import { identityAt } from '../io/same-file.js';
import { atOnce, type Commit, compressing, onFile, openFileSink, pour } from '../io/sink.js';
import { Spool } from '../io/spool.js';
import { type ImageRequest, renderGif, renderPng, renderSvg } from '../render/image/render.js';
import { themeOf } from '../render/theme.js';
import { ENCODINGS, videoFormatFor } from '../render/video/formats.js';
import { TermpipeError, type Warn } from '../stream/errors.js';
import { withSize } from '../stream/header.js';
import { type Chunks, drain, type Recording } from '../stream/recording.js';
import { type OutputKind, outputKind } from './output-kinds.js';
import { recordScript, type RunOptions, type Take } from './run/runner.js';
import type { Script } from './script.js';

export interface SaveOptions extends RunOptions {
  /** In place of the script's own. */
  readonly outputs?: readonly string[];
  readonly commit?: Commit;
  /** The identity of the script's file. */
  readonly source?: string;
  /** Takes the recording as it is made: for the name `-`, or if there is no output. */
  readonly toStream: (recording: Recording) => Promise<void>;
}

interface Output {
  readonly name: string;
  readonly kind: OutputKind;
}

const SCREEN_END = '─'.repeat(80);

/** Several outputs are likely to have the same complaint. */
function eachOnce(warn: Warn): Warn {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) warn(message);
    told.add(message);
  };
}

/** A folder that the script names is made. One that the user names must be there. */
function checkPlace({ name, kind }: Output, makesFolders: boolean): void {
  let folder = dirname(name);
  while (makesFolders && !existsSync(folder)) folder = dirname(folder);
  onFile(name, () => accessSync(`${folder}/.`, existsSync(name) ? constants.X_OK : constants.W_OK));
  if (kind !== 'recording' && kind !== 'frames' && statSync(name, { throwIfNoEntry: false })?.isDirectory())
    throw new TermpipeError(`${name}: is a directory; choose another name`);
}

/** Finds a missing font, image or ffmpeg before the run, by drawing an empty screen. */
async function checkRenderers(script: Script, outputs: readonly Output[], { onExit }: SaveOptions): Promise<void> {
  const kinds = new Set(outputs.map(({ kind }) => kind));
  const empty = (): Recording => ({
    header: withSize({ version: 2, width: 1, height: 1 }, script.size),
    batches: new Spool().drain(),
  });
  const looks = { ...script.looks, crop: false, loopOffset: undefined };
  if ((['gif', 'png', 'video', 'frames'] as const).some((kind) => kinds.has(kind)))
    await renderGif(empty(), looks).next();
  else if (kinds.has('svg')) await renderSvg(empty(), looks).next();
  for (const { name } of outputs.filter(({ kind }) => kind === 'video')) {
    const { findEncoder } = await import('../render/video/ffmpeg.js');
    await findEncoder(ENCODINGS[videoFormatFor(name) ?? 'mp4'].encoder, onExit);
  }
}

/** Files that are written beside their targets, and all renamed at the end. */
class Drafts {
  private readonly renames: (() => void)[] = [];
  private readonly commit: Commit = (putInPlace) => void this.renames.push(putInPlace);
  private readonly looks: ImageRequest;

  constructor(
    script: Script,
    private readonly options: SaveOptions,
  ) {
    this.looks = { ...script.looks, warn: options.warn };
  }

  async add({ name, kind }: Output, open: () => Recording, { screens }: Take): Promise<void> {
    const { looks, commit } = this;
    const { onExit: guard, warn } = this.options;
    onFile(name, () => mkdirSync(dirname(name), { recursive: true }));
    switch (kind) {
      case 'recording':
        return saveRecording(open(), name, { warn, guard, commit });
      case 'gif':
        return this.write(name, renderGif(open(), looks));
      case 'png':
        return this.write(name, renderPng(open(), looks));
      case 'svg':
        return this.write(name, renderSvg(open(), looks));
      case 'screens':
        return this.write(
          name,
          screens.map((rows) => `${[...rows, SCREEN_END].join('\n')}\n`),
        );
      case 'video': {
        const { renderVideo } = await import('../render/video/render.js');
        return this.write(name, renderVideo(open(), { ...looks, format: videoFormatFor(name), guard }));
      }
      case 'html': {
        const { renderPlayer } = await import('../render/text/player-page.js');
        const { header } = open();
        const page = { title: header.title ?? basename(name), theme: themeOf(header), idleLimit: looks.idleLimit };
        return this.write(
          name,
          renderPlayer(open(), { ...page, player: { fit: 'both', controls: true, speed: looks.speed } }),
        );
      }
      case 'frames': {
        const { renderLayers } = await import('../render/image/layers.js');
        const { draftFrames } = await import('./frame-folder.js');
        commit(await draftFrames(renderLayers(open, { fps: 50, ...looks }), name, guard));
      }
    }
  }

  addScreenshot({ name, kind }: Output, moment: Recording): Promise<void> {
    onFile(name, () => mkdirSync(dirname(name), { recursive: true }));
    return this.write(name, (kind === 'svg' ? renderSvg : renderPng)(moment, { ...this.looks, at: 0 }));
  }

  finish(): void {
    const { commit = atOnce } = this.options;
    for (const rename of this.renames) commit(rename);
  }

  private async write(name: string, chunks: Chunks): Promise<void> {
    await pour(chunks, await compressing(name, () => openFileSink(name, this.options.onExit, this.commit)));
  }
}

const screenshotNamed = (name: string): Output => ({ name, kind: kindFor(name) === 'svg' ? 'svg' : 'png' });

export async function saveScript(script: Script, given: SaveOptions): Promise<void> {
  const options = { ...given, warn: eachOnce(given.warn) };
  const names = new Set(options.outputs ?? script.outputs.map(({ name }) => name));
  const toStream = names.size === 0 || names.delete('-');
  const files = [...names].map((name) => ({ name, kind: outputKind(name, script.isTape) }));
  const screenshots = script.actions.flatMap((action) =>
    action.id === 'Screenshot' ? screenshotNamed(action.path) : [],
  );
  for (const file of [...files, ...screenshots]) {
    checkPlace(file, !options.outputs?.includes(file.name));
    if (options.source !== undefined && identityAt(file.name) === options.source)
      throw new TermpipeError(`${file.name} is the script itself; choose another name for the output`);
  }
  await checkRenderers(script, [...files, ...screenshots], options);

  const take = await recordScript(script, { ...options, withScreens: files.some(({ kind }) => kind === 'screens') });
  const { header, batches } = take.recording;
  const spool = new Spool();
  try {
    await (toStream ? options.toStream : drain)({
      header,
      batches: files.length > 0 ? spool.keeping(batches) : batches,
    });
    const drafts = new Drafts(script, options);
    for (const [name, moment] of take.screenshots) await drafts.addScreenshot(screenshotNamed(name), moment);
    for (const file of files) await drafts.add(file, () => ({ header, batches: spool.batches() }), take);
    drafts.finish();
  } finally {
    spool.close();
  }
}
