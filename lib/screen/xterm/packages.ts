// Loads the emulator's packages on first use, so that importing the library does not.
import { createRequire } from 'node:module';
import type * as unicode11 from '@xterm/addon-unicode11';
import type * as headless from '@xterm/headless';

const load = (name: string): unknown => createRequire(import.meta.url)(name);

export const loadHeadless = (): typeof headless => load('@xterm/headless') as typeof headless;

export const loadUnicode11 = (): typeof unicode11 => load('@xterm/addon-unicode11') as typeof unicode11;
