import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import manifest from '../../package.json' with { type: 'json' };
import { buildApart } from './apart.js';
import { fillCaches } from './caches.js';

const commandNames = (): string[] =>
  readdirSync('cmds')
    .map((file) => file.replace(/\.ts$/, ''))
    .sort();

const isFilter = (name: string): boolean => readFileSync(`cmds/${name}.ts`, 'utf8').includes('filterCommand(');

/**
 * The commands in each bundle. Start-up takes longer the larger the bundle, and a pipeline starts many filters, so they
 * have a small one too.
 */
const BUNDLES = { termpipe: commandNames(), filters: commandNames().filter(isFilter) };

const COMMON = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
  logLevel: 'warning',
  // Names stay, for stack traces.
  minifySyntax: true,
} satisfies BuildOptions;

const COMMON_JS = {
  ...COMMON,
  format: 'cjs',
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  lineLimit: 200,
} satisfies BuildOptions;

/** `yargs/helpers` also sets up translations and a table layout as it loads. An ordinary run needs only its parser. */
const withoutYargsShim: Plugin = {
  name: 'without-yargs-shim',
  setup(builder) {
    builder.onLoad({ filter: /yargs.lib.platform-shims.esm\.mjs$/ }, () => ({ contents: 'export default {};' }));
  },
};

/** Points the commands at the file that `bundleYargs` makes. */
const withYargsApart: Plugin = {
  name: 'with-yargs-apart',
  setup(builder) {
    builder.onResolve({ filter: /^yargs\/yargs$/ }, () => ({ path: './yargs.cjs', external: true }));
  },
};

/** Takes the emulator's package from the loader, which has a cache for it. */
const withCachedEmulator: Plugin = {
  name: 'with-cached-emulator',
  setup(builder) {
    builder.onLoad({ filter: /lib.screen.xterm.packages\.ts$/ }, () => ({
      contents: 'export const loadHeadless = () => loadEmulator();',
    }));
  },
};

/**
 * Builds the whole of yargs, which only help and completion read. It takes the CommonJS edition, because the other
 * breaks lines in the middle of words. Returns the files that went in.
 */
export async function bundleYargs(): Promise<string[]> {
  const { metafile } = await build({
    ...COMMON,
    stdin: { contents: "module.exports = require('yargs/yargs');", resolveDir: '.' },
    outfile: 'dist/yargs.cjs',
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

/**
 * Builds commands into one CommonJS file, wrapped for `loader.ts`, which Node starts faster than modules or many
 * files. Each command's code runs only when it is imported. Development dependencies are bundled, and the others stay
 * packages. Returns the files that went in.
 */
async function writeBundle(bundle: string, names: readonly string[], apart: Plugin): Promise<string[]> {
  const outfile = `dist/${bundle}.cjs`;
  const loaders = names.map((name) => `'${name}': () => import('./cmds/${name}.ts')`);
  const contents = `import { main } from './lib/cli/main.ts';
const commands = { ${loaders.join(', ')} };
export const run = (name, ...words) => main(commands, [...words, ...process.argv.slice(2)], name);
export const work = () => import('./lib/cli/cores/worker.ts').then((worker) => worker.work(commands));`;
  const { metafile } = await build({
    stdin: { contents, resolveDir: '.' },
    outfile,
    ...COMMON_JS,
    define: { 'import.meta.url': '__filename', 'import.meta.dirname': '__dirname' },
    plugins: [withoutYargsShim, withYargsApart, withCachedEmulator, apart],
    banner: { js: '(function (module, require, __filename, __dirname, importModule, loadEmulator) {' },
    footer: { js: '})' },
    metafile: true,
  });
  // The loader reads only ASCII. esbuild leaves other characters in patterns alone, where an escape means the same.
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(outfile, readFileSync(outfile, 'utf8').replace(/[^\0-\x7f]/g, escape));
  return Object.keys(metafile.inputs);
}

/** Returns the files that went in. */
export async function bundleCommands(): Promise<string[]> {
  const apart = await buildApart('lib/formats/imported', 'imported-formats', COMMON_JS);
  const inputs = await Promise.all(Object.entries(BUNDLES).map(([bundle, names]) => writeBundle(bundle, names, apart)));
  return inputs.flat();
}

/** Builds the library as modules, so that it too loads a format or the emulator only when needed. */
export async function bundleLibrary(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ['lib/index.ts'],
    outdir: 'dist/library',
    format: 'esm',
    splitting: true,
    minifyWhitespace: true,
    lineLimit: 200,
    // As in the commands' bundle, `import.meta.dirname` stands for `dist`.
    define: { 'import.meta.dirname': '__dirname' },
    banner: {
      js: `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);
const __dirname = import.meta.dirname + '/..';`,
    },
  });
}

/** Builds the loader, and fills its caches. */
export async function writeLoader(): Promise<void> {
  await build({
    entryPoints: ['lib/build/loader.ts'],
    outfile: 'dist/start.cjs',
    format: 'cjs',
    platform: 'node',
    define: { 'import.meta.dirname': '__dirname' },
  });
  fillCaches();
}

/** Writes the executables that package.json lists, and fails if that list and `cmds/` disagree. */
export function writeExecutables(): void {
  const listed: Record<string, string | undefined> = manifest.bin;
  mkdirSync('dist/bin', { recursive: true });
  for (const name of [undefined, ...commandNames()]) {
    const program = name === undefined ? 'termpipe' : `t${name}`;
    const path = `dist/bin/${program}`;
    if (listed[program] !== path) throw new Error(`add "${program}": "${path}" to "bin" in package.json`);
    const words = name === undefined ? '' : `'${name}'`;
    const bundle = name !== undefined && BUNDLES.filters.includes(name) ? 'filters' : 'termpipe';
    const script = `#!/usr/bin/env node\nrequire('../start.cjs').load('${bundle}').run(${words});\n`;
    writeFileSync(path, script, { mode: 0o755 });
  }
  writeFileSync('dist/file-worker.cjs', "require('./start.cjs').load('termpipe').work();\n");
  writeFileSync('dist/bin/package.json', '{ "type": "commonjs" }\n');
}
