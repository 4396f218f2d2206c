// Reads a script's text as YAML, JSON or TOML, and can tell on which line each part of it stands.
import { literal } from '../match/pattern.js';
import { fileError, TermpipeError } from '../stream/errors.js';
import { isRecord } from '../stream/header.js';

export type Path = readonly (string | number)[];

export type Syntax = 'yaml' | 'json' | 'toml';

export interface Document {
  readonly value: unknown;
  lineOf(path: Path): number;
}

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

/** JSON is YAML too. */
async function readYaml(text: string, name: string): Promise<Document> {
  const { isMap, isNode, isScalar, parseDocument, visit } = await import('yaml');
  const document = parseDocument(text, { prettyErrors: false, merge: true });
  const [error] = document.errors;
  if (error) throw new TermpipeError(`${name}:${lineAt(text, error.pos[0])}: ${error.message}`);
  // `1.10` and `007` are to be typed as they stand.
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === 'number' && /^0\w|^\+|\.\d*0$|\.$|^[\d.]+e\d|^\d{16}/i.test(node.source ?? ''))
        node.value = node.source;
    },
  });
  const lineOf = (path: Path): number => {
    const parent = document.getIn(path.slice(0, -1), true);
    const key = isMap(parent)
      ? parent.items.find((item) => isScalar(item.key) && item.key.value === path.at(-1))?.key
      : undefined;
    const node = key ?? document.getIn(path, true);
    return isNode(node) && node.range ? lineAt(text, node.range[0]) : path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  try {
    return { value: document.toJS(), lineOf };
  } catch (problem) {
    throw fileError(name, problem);
  }
}

/** Every path in a value, in the order of the text. */
function pathsIn(value: unknown, path: Path = []): Path[] {
  const entries = Array.isArray(value) ? [...value.entries()] : isRecord(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, item]) => [[...path, key], ...pathsIn(item, [...path, key])]);
}

/** The parser keeps no places, so a key is found by counting those of its name that come before it. */
async function readToml(text: string, name: string): Promise<Document> {
  const { parse, TomlError } = await import('smol-toml');
  let value;
  try {
    value = parse(text);
  } catch (error) {
    throw error instanceof TomlError
      ? new TermpipeError(`${name}:${error.line}: ${error.message.split('\n')[0] ?? ''}`)
      : error;
  }
  const paths = pathsIn(value);
  const bare = text.replace(/"(?:[^"\\\n]|\\.)*"(?!\s*=)|'[^'\n]*'|#.*/g, (part) => ' '.repeat(part.length));
  const lineOf = (path: Path): number => {
    const at = paths.findIndex((other) => other.join() === path.join());
    const key = path.at(-1);
    if (typeof key === 'number' && paths[at + 1]?.length === path.length + 1) return lineOf(paths[at + 1] ?? []);
    const before = paths.slice(0, at).filter((other) => other.at(-1) === key).length;
    const match = [...bare.matchAll(new RegExp(`(?<![\\w-])${literal(String(key))}"?\\s*[=\\]]`, 'g'))][before];
    return match && at >= 0 ? lineAt(text, match.index) : path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  return { value, lineOf };
}

/** Without a syntax, the name's suffix tells, or else the text. */
export function readDocument(text: string, name: string, syntax?: Syntax): Promise<Document> {
  const isToml = syntax
    ? syntax === 'toml'
    : /\.toml$/i.test(name) || (!/\.(ya?ml|json)$/i.test(name) && /^(\w+ *=|\[\[)/m.test(text));
  return (isToml ? readToml : readYaml)(text, name);
}
