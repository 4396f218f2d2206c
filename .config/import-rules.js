// Two lint rules on imports. They see `import()` and imports of types too, which eslint-plugin-import's no-cycle does not.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

const IMPORT =
  ':matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration) > Literal.source';

/** The path from the project's root of one of our files, or a package's name as it stands. */
const resolve = (file, source) =>
  source.startsWith('.') ? join(dirname(file), source).replace(/\.js$/, '.ts') : source;

/** A rule that asks `problem(file, imported)` about each import. */
const importRule = (problem) => ({
  create(context) {
    const file = relative(context.cwd, context.filename);
    return {
      [IMPORT](node) {
        const message = problem(file, resolve(file, node.value));
        if (message) context.report({ node, message });
      },
    };
  },
});

const imports = new Map();

function importsOf(file) {
  if (!imports.has(file)) {
    const text = file.endsWith('.ts') && existsSync(file) ? readFileSync(file, 'utf8') : '';
    imports.set(
      file,
      ts.preProcessFile(text).importedFiles.map(({ fileName }) => resolve(file, fileName)),
    );
  }
  return imports.get(file);
}

/** The shortest chain of imports between two files, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, way] of chains) {
    if (file === to) return way;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...way, next]);
  }
  return undefined;
}

export const importRules = (mayImport) => ({
  rules: {
    allowed: importRule(
      (file, imported) => !mayImport(file, imported) && 'This may not be imported here; see termpipe(7).',
    ),
    'no-cycle': importRule((file, imported) => {
      const way = chain(imported, file);
      return way && `This import leads back here: ${way.join(' > ')}.`;
    }),
  },
});
