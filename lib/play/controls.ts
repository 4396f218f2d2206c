import { keyName, splitKeys } from '../screen/keys.js';
import { type Micros, SECOND } from '../stream/time.js';
import type { Player } from './player.js';
import type { Marker } from './seek-index.js';
import type { View } from './view.js';

const HELP = [
  '  space      pause, go on         . ,     step forward, back',
  '  → ←        5 s forward, back    Shift   with an arrow: 10%',
  '  0 to 9     go to 0% to 90%      ] [     next, previous marker',
  '  + -        faster, slower       / n     search, search again',
  '  ?          this help            q       quit',
];

const JUMP = 5 * SECOND;
const SLOWEST = 1 / 64;
const FASTEST = 1024;

/** Going back to a marker that was passed this lately skips it, or playback would trap the user there. */
const JUST_PASSED = SECOND;

function clockTime(time: Micros): string {
  const tenths = Math.floor(time / (SECOND / 10));
  const hours = Math.floor(tenths / 36_000);
  const minutes = Math.floor(tenths / 600) % 60;
  const seconds = ((tenths % 600) / 10).toFixed(1).padStart(4, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${seconds}` : `${minutes}:${seconds}`;
}

/** The player's keys, and the line at the bottom. */
export class Controls {
  /** The search text while it is being typed. */
  private typing: string | undefined;
  private sought = '';
  private message: string | undefined;
  private afterHelp: (() => void) | undefined;

  constructor(
    private readonly player: Player,
    private readonly view: View,
    private readonly showStatus: boolean,
    private readonly fail: (error: unknown) => void,
  ) {}

  press(input: string): void {
    for (const key of splitKeys(input)) {
      const name = keyName(key);
      if (name === undefined) continue;
      this.message = undefined;
      Promise.resolve(this.act(name, key)).then(() => this.refresh(), this.fail);
    }
    this.refresh();
  }

  refresh(): void {
    this.view.setFooter(this.typing === undefined ? (this.message ?? this.status()) : `/${this.typing}`);
  }

  private status(): string | undefined {
    if (!this.showStatus) return undefined;
    const { paused, position, duration, frame, frames, speed, markers } = this.player;
    const at = markers.findLastIndex((marker) => marker.frame <= frame);
    return [
      ` ${paused ? 'paused ' : 'playing'}`,
      `${clockTime(position)} / ${clockTime(duration)}`,
      `frame ${frame}/${frames}`,
      `${Number(speed.toPrecision(3))}x`,
      ...(markers.length > 0 ? [`marker ${at + 1}/${markers.length} ${markers[at]?.label ?? ''}`] : []),
    ].join('  ');
  }

  private act(name: string, key: string): unknown {
    const { player } = this;
    if (this.typing !== undefined) return this.type(this.typing, name, key);
    if (name === 'q') return player.stop();
    if (this.afterHelp) return this.afterHelp();
    const by = (amount: () => Micros): Promise<void> => player.seekTo(() => player.position + amount(), false);
    const tenth = (): Micros => Math.round(player.duration / 10);
    if (/^\d$/.test(name)) return player.seekTo(() => `${name}0%`, false);
    const actions: Record<string, (() => unknown) | undefined> = {
      ' ': () => (player.paused ? this.resume() : player.pause()),
      '.': () => player.step(1),
      ',': () => player.step(-1),
      Right: () => by(() => JUMP),
      Left: () => by(() => -JUMP),
      'Shift-Right': () => by(tenth),
      'Shift-Left': () => by(() => -tenth()),
      ']': () =>
        player.markers.some(({ frame }) => frame > player.frame) && player.seekTo(() => this.nextMarker(), false),
      '[': () => player.seekTo(() => this.previousMarker(), false),
      '+': () => (player.speed = Math.min(player.speed * 2, Math.max(FASTEST, player.speed))),
      '=': () => actions['+']?.(),
      '-': () => (player.speed = Math.max(player.speed / 2, Math.min(SLOWEST, player.speed))),
      '/': () => this.startTyping(),
      n: () => this.search(),
      '?': () => this.help(),
    };
    return actions[name]?.();
  }

  private resume(): void {
    this.player.play().catch(this.fail);
  }

  private nextMarker(): Marker | Micros {
    return this.player.markers.find(({ frame }) => frame > this.player.frame) ?? this.player.position;
  }

  private previousMarker(): Marker | Micros {
    const { markers, frame, position, paused } = this.player;
    return (
      markers.findLast((marker) =>
        paused ? marker.frame < frame || marker.time < position : marker.time < position - JUST_PASSED,
      ) ?? 0
    );
  }

  private startTyping(): void {
    this.player.pause();
    this.typing = '';
  }

  private type(typed: string, name: string, key: string): unknown {
    if (name === key) this.typing = typed + key;
    else if (name === 'Backspace' || name === 'Ctrl-H') this.typing = Array.from(typed).slice(0, -1).join('');
    else if (name === 'Esc' || name === 'Enter') this.typing = undefined;
    if (name !== 'Enter') return undefined;
    this.sought = typed || this.sought;
    return this.search();
  }

  private async search(): Promise<void> {
    const { sought } = this;
    // As in less -i: case counts only if the text has a capital.
    const pattern = new RegExp(
      sought.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'),
      sought === sought.toLowerCase() ? 'iu' : 'u',
    );
    if (sought !== '' && !(await this.player.search(pattern))) this.message = ` not found: ${sought}`;
  }

  private help(): void {
    const { paused } = this.player;
    this.player.pause();
    this.view.setPanel(['', ...HELP, '']);
    this.afterHelp = () => {
      this.afterHelp = undefined;
      this.view.setPanel([]);
      if (!paused) this.resume();
    };
  }
}
