// Fills V8's code caches, by running commands.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const CAST = 'man/examples/shell.cast';

/** None may call `steadyHeap`, since V8 refuses a cache that was made under other flags. Only one can read the pipe. */
const WORK = [
  { bundle: 'filters', lines: ['speed 2', `cut -s 1 -e 2 ${CAST} -o /dev/null`] },
  {
    bundle: 'termpipe',
    lines: [
      'redact',
      `cat ${CAST} -o /dev/null`,
      `grep . ${CAST}`,
      `commands ${CAST}`,
      `render-text --no-rc ${CAST}`,
      `render-html --no-rc ${CAST}`,
    ],
  },
];

export function fillCaches(): void {
  for (const { bundle, lines } of WORK) {
    const script = `const bundle = require('./dist/start.cjs').load('${bundle}');
(async () => {
  for (const line of ${JSON.stringify(lines)}) if (!process.exitCode) await bundle.run(...line.split(' '));
  bundle.saveCaches();
})();`;
    execFileSync(process.execPath, ['-e', script], { input: readFileSync(CAST), stdio: 'pipe' });
  }
}
