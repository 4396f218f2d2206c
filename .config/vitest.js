import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';

/** Source that tests import finds its assets where the build has put them. */
const builtAssets = {
  name: 'built-assets',
  transform: (code, file) =>
    file.endsWith('/lib/io/assets.ts')
      ? code.replace('import.meta.dirname', JSON.stringify(resolve('dist')))
      : undefined,
};

export default defineConfig({
  plugins: [builtAssets],
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Tests wait for conditions, so these bound only a failure.
    testTimeout: 120_000,
    hookTimeout: 240_000,
    // Most of the time goes to waiting for child processes.
    maxWorkers: '150%',
    maxConcurrency: 4,
  },
});
