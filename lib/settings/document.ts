// A settings file after parsing and before checking, whatever its syntax.
import { readFileSync } from 'node:fs';
import { textOfFile } from '../io/text-file.js';
import { fileError } from '../stream/errors.js';

/** The keys and list positions that lead from the top of a document to a value. */
export type Path = readonly (string | number)[];

export interface Document {
  readonly value: unknown;
  /** How a message about a value starts: the file's name and the line. */
  where(path: Path): string;
}

export function readSettingFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

export const readSettingText = (path: string): string => textOfFile(readSettingFile(path), path);

/** A document whose parser knows the lines of some paths. Any other has the line of what holds it. */
export function documentOf(value: unknown, name: string, lineOf: (path: Path) => number | undefined): Document {
  const nearest = (path: Path): number => lineOf(path) ?? (path.length > 0 ? nearest(path.slice(0, -1)) : 1);
  return { value, where: (path) => `${name}:${nearest(path)}` };
}
