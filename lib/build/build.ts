// Builds `dist/`. The Makefile and npm's `prepare` run it from the project's root.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { writeAssets } from './assets.js';
import { bundleCommands, bundleLibrary, bundleYargs, writeExecutables, writeLoader } from './bundle.js';
import { writeTypes } from './declarations.js';
import { toRoff } from './roff.js';

function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function writeManual(): void {
  for (const file of readdirSync('man').filter((name) => /\.\d\.md$/.test(name))) {
    const page = file.replace(/\.md$/, '');
    const date = statSync(`man/${file}`).mtime.toISOString().slice(0, 10);
    write(`dist/man/man${page.slice(-1)}/${page}`, toRoff(readFileSync(`man/${file}`, 'utf8'), manifest.version, date));
  }
}

function writeCompletions(): void {
  const script = (shell: string): string =>
    execFileSync(process.execPath, ['dist/bin/termpipe', 'completion', shell]).toString();
  write('dist/completions/termpipe.bash', script('bash'));
  write('dist/completions/_termpipe', script('zsh'));
}

/** The licence of each package that is bundled. `lib/build/credits` holds what a package's own file leaves out. */
function writeLicences(inputs: readonly string[]): void {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const credits = `lib/build/credits/${basename(folder)}.txt`;
    const paths = [...(existsSync(credits) ? [credits] : []), ...(file === undefined ? [] : [`${folder}/${file}`])];
    if (paths.length === 0) throw new Error(`${folder} has no licence file`);
    const text = paths.map((path) => readFileSync(path, 'utf8').trim()).join('\n\n');
    return `==== ${folder.replace(/^.*node_modules\//, '')} ====\n\n${text}\n`;
  });
  write('dist/THIRD-PARTY-LICENSES', notices.join('\n'));
}

rmSync('dist', { recursive: true, force: true });
const inputs = [...(await bundleCommands()), ...(await bundleYargs())];
await bundleLibrary();
const copied = await writeAssets();
writeTypes();
await writeLoader();
writeExecutables();
writeManual();
// The tutorial works on these.
cpSync('man/examples', 'dist/examples', { recursive: true });
writeCompletions();
// Last, because the Makefile takes this file as the sign of a finished build.
writeLicences([...inputs, ...copied]);
