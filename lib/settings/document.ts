// A settings file after parsing and before checking, whatever its syntax.
import { readFileSync } from 'node:fs';
import { fileError, TermpipeError } from '../stream/errors.js';

/** The keys and list positions that lead from the top of a document to a value. */
export type Path = readonly (string | number)[];

export interface Document {
  readonly value: unknown;
  /** How a message about a value starts: the file's name, with a line where the syntax can tell it. */
  where(path: Path): string;
}

export function readSettingFile(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw fileError(path, error);
  }
}

export const readSettingText = (path: string): string =>
  readSettingFile(path)
    .toString()
    .replace(/^\ufeff/, '');

export async function parseToml(text: string, name: string): Promise<Document> {
  const { parse, TomlError } = await import('smol-toml');
  try {
    return { value: parse(text), where: () => name };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the parser's message quotes the file, which may hold secrets.
    throw new TermpipeError(`${name}:${error.line}: ${error.message.split('\n')[0] ?? ''}`);
  }
}
