export const MIB = 1024 * 1024;

/** The largest event, as it stands in the input. */
export const MAX_EVENT_BYTES = 64 * MIB;

/** The largest input in a format that must be read whole. */
export const MAX_DOCUMENT_BYTES = 256 * MIB;

export const MAX_COLS = 2000;
export const MAX_ROWS = 1000;

export const EVENT_TOO_LARGE = `an event is larger than the limit of ${MAX_EVENT_BYTES / MIB} MiB`;

export const MIN_FONT_SIZE = 4;
export const MAX_FONT_SIZE = 200;
