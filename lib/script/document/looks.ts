// A script's `looks`: the options of trender-gif, spelled with underscores.
import { LOOK_CHECKS, parseImageSize } from '../../render/image/look-checks.js';
import { parseLoopOffset } from '../../render/image/loop-offset.js';
import type { ImageRequest } from '../../render/image/render.js';
import { loadTheme } from '../../render/rc-file.js';
import { type Reader, table, type Table } from '../../settings/shape.js';
import { parsed, scalarText, time, yesOrNo } from '../../settings/values.js';
import { aPositiveNumber, type Check } from '../../stream/checks.js';

/** YAML's `1.20` has been kept as text. */
const number =
  (check: Check<number>): Reader<number> =>
  (value) =>
    check(Number(scalarText(value)), scalarText(value));

function themeName(value: unknown): string {
  const name = scalarText(value);
  loadTheme(name);
  return name;
}

const LOOK_KEYS = {
  theme: themeName,
  window: yesOrNo,
  font: scalarText,
  font_size: number(LOOK_CHECKS.fontSize),
  line_height: number(LOOK_CHECKS.lineHeight),
  letter_spacing: number(LOOK_CHECKS.letterSpacing),
  padding: number(LOOK_CHECKS.padding),
  margin: number(LOOK_CHECKS.margin),
  margin_fill: scalarText,
  radius: number(LOOK_CHECKS.radius),
  shadow: yesOrNo,
  size: parsed(parseImageSize, scalarText),
  crop: yesOrNo,
  cursor: yesOrNo,
  cursor_blink: yesOrNo,
  bold_is_bright: yesOrNo,
  fps: number(aPositiveNumber),
  hold: time,
  loop: yesOrNo,
  loop_offset: parsed(parseLoopOffset, scalarText),
  speed: number(aPositiveNumber),
  idle_time_limit: time,
};

export const readLooks = table(LOOK_KEYS);

export const requestOf = (looks: Table<typeof LOOK_KEYS>): ImageRequest => ({
  ...looks,
  fontSize: looks.font_size,
  lineHeight: looks.line_height,
  letterSpacing: looks.letter_spacing,
  marginFill: looks.margin_fill,
  cursorBlink: looks.cursor_blink,
  boldIsBright: looks.bold_is_bright,
  loopOffset: looks.loop_offset,
  idleLimit: looks.idle_time_limit,
});
