import { accessSync } from 'node:fs';
import { fileError } from '../../stream/errors.js';
import type { Header } from '../../stream/header.js';
import type { Micros } from '../../stream/time.js';
import type { AnimationOptions } from '../image/animation.js';
import { type ImageOptions, isFontFile } from '../image/layout.js';
import { loadTheme } from '../rc-file.js';
import { themeOf } from '../theme.js';

export interface ImageValues {
  readonly theme?: string;
  readonly window?: boolean;
  readonly title?: string;
  readonly 'font-size'?: number;
  readonly font?: string;
  readonly fps?: number;
  readonly hold?: Micros;
  readonly 'no-loop'?: boolean;
  readonly speed?: number;
  readonly 'idle-time-limit'?: Micros;
}

/** What the options of a command that makes an image ask for. */
export function imageSettings(
  values: ImageValues,
  header: Header,
): ImageOptions & AnimationOptions & { label: string } {
  const { font, fps, hold, speed, title = header.title } = values;
  try {
    if (font !== undefined && isFontFile(font)) accessSync(font);
  } catch (error) {
    throw fileError(font ?? '', error);
  }
  return {
    ...{ font, fps, hold, speed },
    theme: values.theme === undefined ? themeOf(header) : loadTheme(values.theme),
    window: values.window ? (title ?? '') : undefined,
    label: title ?? 'A terminal session',
    fontSize: values['font-size'],
    loop: !values['no-loop'],
    idleLimit: values['idle-time-limit'],
  };
}
