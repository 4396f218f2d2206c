// Mends the emoji font. Some signs are plain dark grey, as for a white page, and cannot be seen on a dark terminal.
import { glyphRuns } from '../render/fonts/character-map.js';
import { layerRecords, TEXT_COLOUR } from '../render/image/colour-glyphs.js';
import { tablesOf } from '../render/image/font-tables.js';

/** Black circles, squares, hearts and suits are not among them, because their colour is their meaning. */
const SIGNS = '©®™✔✖➕➖➗➰➿〰🟰💱💲🔙🔚🔛🔜🔝';

/** Gives those signs the colour of the text, in place. */
export function inkDarkSigns(font: Buffer): void {
  const runs = glyphRuns(font);
  const records = new Map(layerRecords(tablesOf(font)));
  for (const sign of SIGNS) {
    const code = sign.codePointAt(0) ?? 0;
    const run = runs.find(({ first, last }) => first <= code && code <= last);
    const layers = run && records.get(run.glyph + code - run.first);
    if (!layers) throw new Error(`the emoji font lacks ${sign}`);
    for (const layer of layers) layer.writeUInt16BE(TEXT_COLOUR, 2);
  }
}
