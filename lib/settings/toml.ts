import { TermpipeError } from '../stream/errors.js';
import { type Document, documentOf } from './document.js';
import { TomlLines } from './toml-lines.js';

export async function parseToml(text: string, name: string): Promise<Document> {
  const { parse, TomlError } = await import('smol-toml');
  let value;
  try {
    value = parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the parser's message quotes the file, which may hold secrets.
    throw new TermpipeError(`${name}:${error.line}: ${error.message.split('\n')[0] ?? ''}`);
  }
  const unquote = (key: string): string => Object.keys(parse(`${key} = 0`))[0] ?? key;
  let lines: TomlLines | undefined;
  return documentOf(value, name, (path) => {
    lines ??= new TomlLines(text, unquote);
    return lines.of(path);
  });
}
