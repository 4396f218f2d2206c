// Which fonts of a list are here, and the measures of the first, as a browser would take them.
import { existsSync } from 'node:fs';
import { FontStack } from '../image/font-stack.js';
import { loadSkia } from '../image/skia.js';
import { type FontChoice, parseFontList } from './font-list.js';

/** In the font's own units, of which an em has `em`. */
export interface FontMetrics {
  readonly em: number;
  readonly advance: number;
  readonly ascent: number;
  readonly descent: number;
}

export const JETBRAINS_METRICS: FontMetrics = { em: 1000, advance: 600, ascent: 1020, descent: 300 };
const DEJAVU_METRICS: FontMetrics = { em: 2048, advance: 1233, ascent: 1901, descent: 483 };

const MEASURED_SIZE = 1000;

const nameOf = (choice: FontChoice): string => (choice.kind === 'file' ? choice.path : choice.name);

async function isHere(choice: FontChoice): Promise<boolean> {
  if (choice.kind !== 'installed') return choice.kind === 'shipped' || existsSync(choice.path);
  const { families } = (await loadSkia()).GlobalFonts;
  return families.some(({ family }) => family.toLowerCase() === choice.name.toLowerCase());
}

async function metricsOf(choice: FontChoice): Promise<FontMetrics> {
  if (choice.kind === 'shipped') return choice.name === 'JetBrains Mono' ? JETBRAINS_METRICS : DEJAVU_METRICS;
  const skia = await loadSkia();
  const pen = skia.createCanvas(1, 1).getContext('2d');
  pen.font = `${MEASURED_SIZE}px ${new FontStack(skia, nameOf(choice)).forCell('W')}`;
  const { width, fontBoundingBoxAscent, fontBoundingBoxDescent } = pen.measureText('W');
  return { em: MEASURED_SIZE, advance: width, ascent: fontBoundingBoxAscent, descent: fontBoundingBoxDescent };
}

/** `names` ends in JetBrains Mono. `lacksFirst` is the name of the first choice, if that is not here. */
export async function fontsAtHand(
  list: string,
): Promise<{ names: string[]; metrics: FontMetrics; lacksFirst?: string }> {
  const choices = parseFontList(`${list},JetBrains Mono`);
  const present = await Promise.all(choices.map(isHere));
  const here = choices.filter((_, at) => present[at]);
  return {
    names: [...new Set(here.map(nameOf))],
    metrics: here[0] ? await metricsOf(here[0]) : JETBRAINS_METRICS,
    lacksFirst: present[0] ? undefined : choices.map(nameOf)[0],
  };
}
