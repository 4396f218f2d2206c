/** Told of text on the visible screen just before it goes. */
export interface ScreenListener {
  /** The line at `row` scrolls off the top of the screen or of a scrolling region. */
  scrolling?(row: number): unknown;
  /** The scrolling region has just moved up by one line, for a line feed or a wrap. */
  scrolled?(cursorRow: number): void;
  /** Text has just moved sideways, or between left and right margins. */
  shifted?(): void;
  /** A smaller window has pushed the line at `row` off the top of the normal screen, visible or not. */
  squeezed?(row: number): unknown;
  /** The whole screen is about to be erased. */
  clearing?(): void;
  /** The other screen is about to be shown. */
  switching?(): void;
  /** Both screens are about to be reset. */
  resetting?(): void;
  /** A terminal would now forget its history. */
  forgetting?(): void;
}
