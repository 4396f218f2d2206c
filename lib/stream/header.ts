import { TermpipeError } from './errors.js';
import { checkedSize, type Size } from './size.js';

/** Colours as `#rrggbb`. The palette is 8 or 16 of them, joined by `:`. */
export interface HeaderTheme {
  fg: string;
  bg: string;
  palette: string;
}

/** An asciicast v2 header, without its `version`. Unknown keys pass through. */
export interface Header {
  width: number;
  height: number;
  timestamp?: number;
  duration?: number;
  idle_time_limit?: number;
  command?: string;
  title?: string;
  env?: Record<string, string>;
  theme?: HeaderTheme;
  /** What other formats hold and v2 has no key for. */
  termpipe?: Record<string, unknown>;
  [key: string]: unknown;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const sizeOf = (header: Header): Size => ({ cols: header.width, rows: header.height });

export const withSize = (header: Header, size: Size): Header => ({ ...header, width: size.cols, height: size.rows });

/** For a filter that moves events in time. */
export const withoutDuration = (header: Header): Header => ({ ...header, duration: undefined });

const MAX_DEPTH = 100;

/** Removes nulls, empty objects and lone surrogates, each of which some reader refuses or misreads. */
export function pruned(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) throw new TermpipeError(`the header is nested more than ${MAX_DEPTH} levels deep`);
  if (typeof value === 'string') return value.toWellFormed();
  if (Array.isArray(value)) return value.map((item) => pruned(item, depth + 1) ?? (item as unknown));
  if (!isRecord(value)) return value ?? undefined;
  const entries = Object.entries(value)
    .map(([key, item]) => [key.toWellFormed(), pruned(item, depth + 1)] as const)
    .filter(([, item]) => item !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function amount(value: unknown): number | undefined {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  return typeof number === 'number' && number >= 0 && number <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

function whole(value: unknown): number | undefined {
  const number = amount(value);
  return number === undefined ? undefined : Math.floor(number);
}

function text(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.map(text).join(' ');
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean'
    ? String(value)
    : undefined;
}

function environment(value: unknown): Record<string, string> | undefined {
  if (!isRecord(value)) return undefined;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, text(item) ?? JSON.stringify(item)]));
}

function colour(value: unknown): string | undefined {
  if (typeof value !== 'string' || !/^#([\da-f]{3}){1,2}$/i.test(value)) return undefined;
  // asciinema's server takes only lower case.
  return (value.length === 4 ? value.replace(/\w/g, '$&$&') : value).toLowerCase();
}

function theme(value: unknown): HeaderTheme | undefined {
  if (!isRecord(value) || typeof value.palette !== 'string') return undefined;
  const fg = colour(value.fg);
  const bg = colour(value.bg);
  const palette = value.palette.split(':').map(colour);
  if (!fg || !bg || palette.length < 8 || palette.includes(undefined)) return undefined;
  return { ...value, fg, bg, palette: palette.slice(0, palette.length < 16 ? 8 : 16).join(':') };
}

/** For each optional standard key: its value in the standard type, or undefined if it has none. */
export const STANDARD_KEYS = new Map<string, (value: unknown) => unknown>([
  ['timestamp', whole],
  ['duration', amount],
  ['idle_time_limit', amount],
  ['command', text],
  ['title', text],
  ['env', environment],
  ['theme', theme],
]);

function dimension(value: unknown): number {
  const count = value === undefined ? 0 : whole(value);
  if (count === undefined) throw new TermpipeError("the header's width and height must be whole numbers");
  return count;
}

/** Turns a header as other programs write it into one that every reader accepts. */
export function cleanHeader(fields: Record<string, unknown>, warn: (message: string, key: string) => void): Header {
  const kept = pruned({ ...fields, version: undefined });
  const { width, height, ...rest } = isRecord(kept) ? kept : {};
  const size = checkedSize(dimension(width ?? rest.cols ?? rest.col), dimension(height ?? rest.rows ?? rest.row));
  const header: Header = { width: size.cols, height: size.rows, ...rest };
  for (const [key, read] of STANDARD_KEYS) {
    if (header[key] === undefined) continue;
    header[key] = read(header[key]);
    if (header[key] === undefined) warn(`the header's ${key} is not valid and was left out`, key);
  }
  if (header.termpipe !== undefined && !isRecord(header.termpipe)) header.termpipe = undefined;
  return header;
}

/** For a filter that adds another recording, which knows nothing of a row for captions. */
export const asMixed = (header: Header): Header => ({
  ...withoutDuration(header),
  termpipe: header.termpipe && { ...header.termpipe, caption: undefined },
});
