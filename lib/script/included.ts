// Reads the files that a script takes in, and refuses a circle of them.
import { realpathSync } from 'node:fs';
import { onFile } from '../io/sink.js';
import { readSettingText } from '../settings/document.js';
import { checked } from '../stream/checks.js';
import { TermpipeError } from '../stream/errors.js';

/** A few files that each take in the next twice would otherwise make a script of any size. */
const MAX_FILES = 1000;

export class IncludedFiles {
  private readonly open: string[] = [];
  private count = 0;

  /** `use` gets the file's text, and may take in more. */
  async read<T>(path: string, where: string, use: (text: string) => T | Promise<T>): Promise<T> {
    const real = checked(where, path, () => onFile(path, () => realpathSync(path)));
    if (this.open.includes(real)) throw new TermpipeError(`${where}: ${path} takes itself in; remove this line`);
    this.count++;
    if (this.count > MAX_FILES) throw new TermpipeError(`${where}: a script may take in ${MAX_FILES} files at most`);
    this.open.push(real);
    const result = await use(checked(where, path, () => readSettingText(path)));
    this.open.pop();
    return result;
  }
}
