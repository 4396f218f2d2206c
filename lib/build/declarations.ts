import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

/** Writes the declarations of the library, and of no file that they do not lead to. */
export function writeTypes(): void {
  const program = ts.createProgram(['lib/index.ts'], {
    ...{ module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, strict: true, types: ['node'] },
    ...{ declaration: true, emitDeclarationOnly: true, stripInternal: true, noCheck: true },
  });
  const files = new Set(['lib/index.ts']);
  for (const file of files) {
    program.emit(program.getSourceFile(file), (_, text) => {
      const path = join('dist/types', relative('lib', file).replace(/ts$/, 'd.ts'));
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, file === 'lib/index.ts' ? `/// <reference types="node" />\n${text}` : text);
      for (const [, name = ''] of text.matchAll(/['"](\.[^'"]+)\.js['"]/g))
        files.add(join(dirname(file), `${name}.ts`));
    });
  }
}
