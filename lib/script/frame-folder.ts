// A tape's `Output DIR/`: a file for each layer of each frame, named as by VHS.
import { mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { draftName, type Guard, onFile } from '../io/sink.js';
import type { Layers } from '../render/image/layers.js';

const FRAME_FILE = /^frame-(text|cursor)-\d+\.png$/;

/** Returns the step that puts them in place of the old frames. The folder's other files stay. */
export async function draftFrames(frames: AsyncIterable<Layers>, folder: string, guard: Guard): Promise<() => void> {
  const draft = draftName(resolve(folder));
  guard(() => rmSync(draft, { recursive: true, force: true }));
  onFile(folder, () => mkdirSync(draft));
  let count = 0;
  for await (const layers of frames) {
    count++;
    for (const layer of ['text', 'cursor'] as const)
      onFile(folder, () =>
        writeFileSync(join(draft, `frame-${layer}-${String(count).padStart(5, '0')}.png`), layers[layer]),
      );
  }
  return () =>
    onFile(folder, () => {
      mkdirSync(folder, { recursive: true });
      for (const old of readdirSync(folder)) if (FRAME_FILE.test(old)) rmSync(join(folder, old));
      for (const name of readdirSync(draft)) renameSync(join(draft, name), join(folder, name));
    });
}
