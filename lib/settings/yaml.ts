import { fileError, TermpipeError } from '../stream/errors.js';
import { type Document, documentOf, type Path } from './document.js';

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

/** Numbers that would not come back as they were written, such as `1.10` and `007`, and so are taken for text. */
const TEXT_LIKE_NUMBER = /^0\w|^\+|\.\d*0$|\.$|^[\d.]+e\d|^\d{16}/i;

/**
 * JSON is YAML too. With `typedKeys`, the document holds text to be typed: every bare word that YAML would respell stays
 * as it was written, and so does a null in a list or under one of these keys.
 */
export async function parseYaml(text: string, name: string, typedKeys?: readonly string[]): Promise<Document> {
  const { isMap, isNode, isPair, isScalar, parseDocument, visit } = await import('yaml');
  const document = parseDocument(text, { prettyErrors: false, merge: true });
  const [error] = document.errors;
  if (error) throw new TermpipeError(`${name}:${lineAt(text, error.pos[0])}: ${error.message}`);
  visit(document, {
    Scalar(role, node, ancestors) {
      const { value, source = '', tag } = node;
      if (typeof value === 'number' && TEXT_LIKE_NUMBER.test(source)) node.value = source;
      if (!typedKeys) return;
      if (tag?.startsWith('!'))
        throw new TermpipeError(
          `${name}:${lineAt(text, node.range?.[0] ?? 0)}: a leading ! reads as a tag; put the text in quotes`,
        );
      const parent = ancestors.at(-1);
      const key = isPair(parent) && isScalar(parent.key) ? String(parent.key.value) : undefined;
      const isTyped = typeof role === 'number' || (role === 'value' && typedKeys.includes(key ?? ''));
      const isRespelt = (typeof value === 'number' || typeof value === 'boolean') && String(value) !== source;
      if (isRespelt || (value === null && source !== '' && isTyped)) node.value = source;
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
