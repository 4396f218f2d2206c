// Runs the examples of --help, the README and the manual among the files of man/examples.
// An `sh` block must succeed, and a `console` block must also print what it shows. A `js` block must print
// what its comments say. A `text` block is not run.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { COMMANDS } from '../support/commands.js';
import { ROOT, test } from '../support/shell.js';

const documents = [
  'README.md',
  ...readdirSync(`${ROOT}/man`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `man/${name}`),
];

const blocks = documents.flatMap((name) =>
  [...readFileSync(`${ROOT}/${name}`, 'utf8').matchAll(/^```(sh|console|js)\n(.*?)^```/gms)].map(([, kind, body]) => [
    name,
    kind,
    body,
  ]),
);
// Live commands run until they are stopped, and have tests of their own.
const help = COMMANDS.filter(([name]) => !/^t(serve|stream|watch)$/.test(name)).flatMap(([name, { examples }]) =>
  examples.map(([line]) => [`${name} --help`, 'sh', line]),
);

/** Playing at once keeps the suite short. */
const PRELUDE = 'set -e; tplay() { command tplay --no-delay "$@"; }\n';

describe.concurrent('examples', () => {
  test.for([...blocks, ...help])('%s: %s %j', async ([, kind, body], { sh, needs }) => {
    if (body.includes('trender-video')) needs('ffmpeg');
    cpSync(`${ROOT}/man/examples`, sh.path, { recursive: true });
    if (body.includes('git log')) {
      needs('git');
      await sh.out('git init -q && git -c user.name=test -c user.email=test@test commit -q --allow-empty -m Start');
    }
    if (kind === 'js') {
      sh.write('example.mjs', body);
      await sh.out(`mkdir node_modules; ln -s ${ROOT} node_modules/termpipe`);
      const printed = [...body.matchAll(/\/\/ prints: (.*)/g)].map(([, line]) => `${line}\n`).join('');
      expect(await sh.out('node example.mjs')).toBe(printed);
      return;
    }
    const script = kind === 'sh' ? body : [...body.matchAll(/^\$ (.*)/gm)].map(([, line]) => line).join('\n');
    const { status, stdout } = await sh.run(`exec 2>&1; ${PRELUDE}${script}`);
    expect(status, stdout).toBe(0);
    if (kind === 'console') expect(stdout.replace(/ +$/gm, '')).toBe(body.replace(/^\$ .*\n/gm, ''));
  });
});
