import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { writeThemes } from './themes.js';
import { writeFonts } from './fonts.js';

const FROM_PACKAGES = [
  'asciinema-player/dist/bundle/asciinema-player.min.js',
  'asciinema-player/dist/bundle/asciinema-player.css',
  'harfbuzzjs/dist/harfbuzz-subset.wasm',
].map((path) => `node_modules/${path}`);

/** Fills `dist/assets` with what commands read at run time. Returns the files that came from packages. */
export async function writeAssets(): Promise<string[]> {
  mkdirSync('dist/assets', { recursive: true });
  for (const path of [...FROM_PACKAGES, 'man/trender-text.1.md', 'man/trender-html.1.md'])
    copyFileSync(path, `dist/assets/${basename(path)}`);
  for (const name of ['hooks.bash', 'hooks.fish']) copyFileSync(`lib/record/hooks/${name}`, `dist/assets/${name}`);
  mkdirSync('dist/assets/zsh', { recursive: true });
  copyFileSync('lib/record/hooks/hooks.zsh', 'dist/assets/zsh/.zshenv');
  const pages = readdirSync('lib/web').filter((name) => /-page\.(ts|css)$/.test(name));
  await build({
    entryPoints: pages.map((name) => `lib/web/${name}`),
    outdir: 'dist/assets',
    bundle: true,
    target: 'es2020',
    minify: true,
    logLevel: 'warning',
  });
  await build({
    entryPoints: ['lib/render/image/gif-worker.ts'],
    outfile: 'dist/assets/gif-worker.cjs',
    bundle: true,
    platform: 'node',
    logLevel: 'warning',
  });
  // The player's bundle holds this one.
  return [...FROM_PACKAGES, ...(await writeFonts()), ...writeThemes(), 'node_modules/solid-js'];
}
