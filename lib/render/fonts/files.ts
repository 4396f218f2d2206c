// The fonts that come with the package, by their names among the assets.

/** Each face's files, by bold + 2 * italic. A face that is split by script has several. */
export type Family = readonly (readonly string[])[];

export const DEJAVU: Family = ['', '-Bold', '-Oblique', '-BoldOblique'].map((face) => [`DejaVuSansMono${face}.ttf`]);

export const JETBRAINS: Family = ['400-normal', '700-normal', '400-italic', '700-italic'].map((face) =>
  ['latin', 'latin-ext', 'cyrillic', 'cyrillic-ext', 'greek', 'vietnamese'].map(
    (script) => `jetbrains-mono-${script}-${face}.woff2`,
  ),
);

export const ICONS = 'PureNerdFont.woff2';

/** The build changes it, and packing it again would take longer than all the rest of the build. */
export const EMOJI = 'twemoji.ttf';

/** The build cuts it down to the arrows and operators that the others lack, to keep the package small. */
export const MATH_SIGNS = 'noto-sans-math.ttf';

/** For the signs and scripts that the monospaced font lacks, best first. */
export const SYMBOLS = [
  'DejaVuSans.ttf',
  'noto-sans-symbols-2-symbols-400-normal.woff2',
  'noto-sans-symbols-2-math-400-normal.woff2',
  'noto-sans-symbols-symbols-400-normal.woff2',
  MATH_SIGNS,
];

/** Holds the `Coverage` of each of the files, so that none is read to learn what it has. */
export const INDEX = 'fonts.json';
