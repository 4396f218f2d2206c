// Runs before each test file. Other modules of test/support load once for many files, so their hooks belong here.
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { closeBrowser } from './browser.js';
import { runs } from './runs.js';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1), ...runs(200) });
afterAll(closeBrowser);
