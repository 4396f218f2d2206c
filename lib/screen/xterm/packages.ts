// Loads the emulator's package on first use, so that importing the library does not.
import { createRequire } from 'node:module';
import type * as headless from '@xterm/headless';

const load = (name: string): unknown => createRequire(import.meta.url)(name);

export const loadHeadless = (): typeof headless => load('@xterm/headless') as typeof headless;
