import { fileError, TermpipeError } from '../stream/errors.js';
import { type Document, documentOf, type Path } from './document.js';

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

/** JSON is YAML too. */
export async function parseYaml(text: string, name: string): Promise<Document> {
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
  const lineOf = (path: Path): number | undefined => {
    const parent = document.getIn(path.slice(0, -1), true);
    const key = isMap(parent)
      ? parent.items.find((item) => isScalar(item.key) && item.key.value === path.at(-1))?.key
      : undefined;
    const node = key ?? document.getIn(path, true);
    return isNode(node) && node.range ? lineAt(text, node.range[0]) : undefined;
  };
  try {
    return documentOf(document.toJS(), name, lineOf);
  } catch (problem) {
    throw fileError(name, problem);
  }
}
