// Keeps a folder that is seldom needed out of the bundles, in a file that each of them can load.
import { dirname, resolve, sep } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';

/**
 * Builds `folder/index.ts` as `dist/NAME.cjs`, and returns the plugin that points a bundle at it. The bundle lends it
 * the other modules of ours that it imports, since a second copy of a class would fail `instanceof`.
 */
export async function buildApart(folder: string, name: string, options: BuildOptions): Promise<Plugin> {
  const entry = resolve(folder, 'index.ts');
  const lent: string[] = [];
  const borrowing: Plugin = {
    name: 'borrowing',
    setup(builder) {
      builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
        const file = resolve(resolveDir, path);
        if (file.startsWith(dirname(entry) + sep)) return undefined;
        const id = `.${file.slice(process.cwd().length)}`;
        if (!lent.includes(id)) lent.push(id);
        return { path: id, external: true };
      });
    },
  };
  await build({
    ...options,
    entryPoints: [entry],
    outfile: `dist/${name}.cjs`,
    plugins: [borrowing],
    banner: { js: 'module.exports = function (module, require) {' },
    footer: { js: 'return module.exports; };' },
  });
  const { metafile } = await build({ ...options, entryPoints: [entry], format: 'esm', write: false, metafile: true });
  const exported = Object.values(metafile.outputs).flatMap(({ exports }) => exports);
  lent.sort();
  const contents = `${lent.map((id, at) => `import * as lent${at} from '${id}';`).join('\n')}
const lent = { ${lent.map((id, at) => `'${id}': lent${at}`).join(', ')} };
export const { ${exported.join(', ')} } = require('./${name}.cjs')({}, (id) => lent[id] ?? require(id));`;
  return {
    name: `${name}-apart`,
    setup(builder) {
      builder.onResolve({ filter: /\.cjs$/ }, ({ path, importer }) =>
        importer === entry ? { path, external: true } : undefined,
      );
      builder.onLoad({ filter: /index\.ts$/ }, ({ path }) =>
        path === entry ? { contents, resolveDir: process.cwd() } : undefined,
      );
    },
  };
}
