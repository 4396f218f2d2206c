import { readdirSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** Source that tests import finds its assets where the build has put them. */
const builtAssets = {
  name: 'built-assets',
  transform: (code, file) =>
    file.endsWith('/lib/io/assets.ts')
      ? code.replace('import.meta.dirname', JSON.stringify(resolve('dist')))
      : undefined,
};

/**
 * Each of these files needs a process of its own. A mock replaces a module only as it loads, and the steps of a chain
 * turn on Node's promise hooks, which would slow every later test.
 */
const ISOLATED = readdirSync('test', { recursive: true })
  .map((name) => `test/${name}`)
  .filter(
    (path) => path.endsWith('.test.ts') && /\bvi\.(mock|doMock)\(|\/cli\/chain\//.test(readFileSync(path, 'utf8')),
  );

/** The kinds of file that take longest, or wait most: for downloads, browsers, servers and shells. */
const SLOWEST_FIRST = [/^project\//, /browser|^cmds\/live/, /^cmds\/|^lib\/(redact|pty|shell)\//, /./];

/** A new machine has no times of an earlier run to go by, and a long file that starts last leaves cores idle. */
class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ project, moduleId }) =>
      project.config.isolate
        ? SLOWEST_FIRST.length
        : SLOWEST_FIRST.findIndex((kind) => kind.test(relative('test', moduleId)));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [builtAssets],
  test: {
    projects: [
      // These files share processes, so that the source is loaded and optimised once in each.
      { extends: true, test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
    sequence: { sequencer: SlowestFirst },
    // Property tests make thousands of screens. In V8's usual young generation they would be copied, and then promoted.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
    setupFiles: ['test/support/setup.ts'],
    // Tests wait for conditions, so these bound only a failure.
    testTimeout: 120_000,
    hookTimeout: 240_000,
    // Most of the time goes to waiting for child processes.
    maxWorkers: '150%',
    maxConcurrency: 4,
  },
});
