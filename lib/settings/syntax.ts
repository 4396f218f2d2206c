// Chooses the parser for a file that may be YAML, JSON or TOML.
import type { Document } from './document.js';
import { parseToml } from './toml.js';
import { parseYaml } from './yaml.js';

export type Syntax = 'yaml' | 'json' | 'toml';

function looksLikeToml(text: string, name: string): boolean {
  if (/\.(ya?ml|json)$/i.test(name)) return false;
  return /\.toml$/i.test(name) || /^(\w+ *=|\[\[)/m.test(text);
}

/** Without a syntax, the name's suffix tells, or else the text. `typedKeys` is as for `parseYaml`. */
export function parseDocument(
  text: string,
  name: string,
  syntax?: Syntax,
  typedKeys?: readonly string[],
): Promise<Document> {
  const isToml = syntax ? syntax === 'toml' : looksLikeToml(text, name);
  return isToml ? parseToml(text, name) : parseYaml(text, name, typedKeys);
}
