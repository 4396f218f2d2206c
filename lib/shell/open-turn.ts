import type { Evidence, Point, Turn } from './turn.js';

/** A turn whose line has been entered. What the shell says of it may still come. */
export interface OpenTurn {
  kind: Turn['kind'];
  readonly prompt: Point;
  readonly typing: Point;
  output: Point;
  command: string;
  status?: number;
  readonly cwd?: string;
  evidence: Evidence;
  /** The prompt's last row. */
  readonly promptText: string;
  /** The shell has said that it runs the line. */
  confirmed?: boolean;
  /** The shell has said that it has ended. */
  done?: boolean;
}
