import { checkReadable, followRecording, namedInputs } from '../../cli/file-list.js';
import { type InputValues, openRecording } from '../../cli/input.js';
import { warn } from '../../cli/messages.js';
import { writeRecording } from '../../cli/output.js';
import { join } from '../../edit/join.js';
import type { Recording } from '../../stream/recording.js';

interface CatValues extends InputValues {
  readonly files: readonly string[];
  readonly follow: boolean;
}

/** Writes the inputs as one recording. Each is opened when its turn comes. */
export async function cat(values: CatValues): Promise<void> {
  const paths = namedInputs(values);
  checkReadable(paths);
  const open = (at: number): Promise<Recording> => {
    const opener = values.follow && at === paths.length - 1 ? followRecording : openRecording;
    // Once they are joined, nothing tells which of them had no terminal.
    return opener(paths[at] ?? '-', values, { raw: paths.length > 1 ? 'shown' : 'exact' });
  };
  const later = paths.slice(1).map((_, at) => () => open(at + 1));
  await writeRecording(join(await open(0), later, warn), values);
}
