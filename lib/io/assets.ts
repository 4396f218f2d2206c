import { readFileSync } from 'node:fs';

/** A file that the build puts beside the bundle. */
export const assetPath = (name: string): string => `${import.meta.dirname}/assets/${name}`;

export const readAsset = (name: string): string => readFileSync(assetPath(name), 'utf8');
