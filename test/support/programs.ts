import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

/** Best first. Chromium's headless shell draws pages with the same engine, and spares a window for each. */
const NAMES = { chromium: ['chromium-headless-shell', 'chromium'] };

/** The path of an outside program, or of a file that is named in full, if it is installed. */
export const locate = (program) =>
  (NAMES[program] ?? [program])
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => resolve(folder, name)))
    .find(existsSync);
