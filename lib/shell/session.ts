// Decides where turns begin and what kind they are, from whatever evidence comes.
import { SEQUENCE } from '../screen/escapes.js';
import type { Micros } from '../stream/time.js';
import { type Mark, parseStatus } from './marks.js';
import { areAlike, CONTINUATION_PROMPT, isIncomplete, isProgramPrompt, isShellPrompt } from './prompt-shapes.js';
import { freshRowStart, promptStart } from './prompt-start.js';
import { printed, type RecentOutput } from './recent-output.js';
import type { ShellScreen } from './shell-screen.js';
import type { OpenTurn, TurnList } from './turn-list.js';
import type { Evidence, Point } from './turn.js';
import { type PromptKnowledge, promptOf, type Reading, TypedLine } from './typed-line.js';

/** What may be a prompt, and the line at it, until that is entered. */
interface Draft {
  evidence: Evidence;
  readonly line: TypedLine;
  start: Point;
  /** zsh or fish made room for it. */
  readonly onFreshRow: boolean;
  /** The shell has said that it goes on with the last line. */
  continues?: boolean;
  /** Bracketed paste has ended, and the cursor has yet to leave the line. */
  closing?: boolean;
  /** Ctrl-C was the last key. */
  interrupted?: boolean;
}

/** A longer pause is not one write arriving in two parts. */
const WAIT: Micros = 20_000;

const STARTS_SHELL =
  /(?:^|[\s/])(?:(?:ba|da|z|k|c|tc|fi|a|s|mo)?sh|su|sudo|docker|podman|kubectl|chroot|nix-shell|shell|telnet|nu)(?:\s|$)/;

const isTold = (evidence: Evidence): boolean => evidence === 'events' || evidence === 'marks';

export class Session {
  /** How much output the screen has had. */
  offset = 0;
  private draft: Draft | undefined;
  /** A turn at a prompt of no usual shape, which counts only if that prompt comes again. */
  private doubted: OpenTurn | undefined;
  /** The turn that the shell is running, which a nested shell's turns may have followed. */
  private running: OpenTurn | undefined;
  private readonly knowledge: PromptKnowledge;
  /** Nothing before this offset can belong to the next prompt. */
  private floor = 0;
  private cwd: string | undefined;
  private announcedLine: string | undefined;
  private pasteIsOn = false;
  private hasTyping = false;
  private hasNormalTurns = false;
  private lineAtFeed: Reading | undefined;

  constructor(
    private readonly view: ShellScreen,
    private readonly recent: RecentOutput,
    private readonly turns: TurnList,
    pattern: RegExp | undefined,
  ) {
    this.knowledge = { pattern, known: turns.known };
  }

  get watching(): 'all' | 'lines' | 'signs' | 'signals' {
    if (this.isHidden) return 'signals';
    if (this.draft) return this.draft.closing ? 'all' : 'lines';
    if (this.knowledge.pattern) return 'lines';
    return this.hasTyping ? 'signals' : 'signs';
  }

  /** A full-screen program is running. One that was there before any turn may be tmux, with shells inside. */
  private get isHidden(): boolean {
    return this.view.screen.onAlternate && (this.hasNormalTurns || (this.draft?.evidence ?? 'screen') !== 'screen');
  }

  private get now(): Point {
    return this.recent.pointAt(this.offset);
  }

  paused(pause: Micros): void {
    if (this.isHidden) return;
    if (!this.draft && this.view.screen.cursor.column > 0) this.beginOnScreen();
    const { draft } = this;
    if (!draft || draft.closing) return;
    const hadPrompt = draft.line.prompt !== undefined;
    draft.line.look(this.now, pause >= WAIT);
    const { prompt } = draft.line;
    // With the next prompt certain, the last turn need not wait for the next line.
    if (!hadPrompt && prompt !== undefined && draft.evidence !== 'screen' && !this.continues(draft, prompt)) {
      if (this.isShell(draft, prompt)) this.close(draft.start);
    }
  }

  input(keys: string): void {
    if (this.draft && !this.draft.closing && /[\x03\r\n]/.test(keys)) this.draft.interrupted = !/[\r\n]/.test(keys);
  }

  /** A line feed is about to be written. */
  leavingRow(): void {
    if (!this.draft && this.knowledge.pattern) this.beginOnScreen();
    const { draft } = this;
    const mayEnd = draft?.evidence === 'screen' || (draft && this.view.row().text.includes('^C'));
    this.lineAtFeed = mayEnd ? draft.line.read(this.view.screen.cursor.row) : undefined;
  }

  /** Something that `watching` asked for has been written. */
  passed(token: string): void {
    const { draft, lineAtFeed } = this;
    if (!draft) {
      if (token !== '\n') this.beginOnScreen();
    } else if (draft.closing) this.whileClosing(draft, token);
    else if (token !== '\n') return;
    else if (draft.evidence === 'screen') this.enter(draft, lineAtFeed, this.now);
    else if (lineAtFeed?.text.endsWith('^C')) {
      this.enter(draft, lineAtFeed, this.now);
      // fish goes on to its next prompt with bracketed paste still on.
      if (this.pasteIsOn && draft.evidence === 'paste') this.begin('paste', this.offset, true);
    }
  }

  pasteOn(at: number): void {
    if (this.view.screen.onAlternate) return;
    this.pasteIsOn = true;
    const row = this.view.row();
    const before = row.text.slice(0, row.cursor);
    // zsh has drawn its prompt by now, and erased the rest of the row. Others have yet to start.
    const drawn =
      before.trim() !== '' && /\x1b\[K[^\n]*$/.test(this.recent.between(Math.max(this.floor, at - 999), at));
    if (this.draft) this.draft.closing = false;
    if (this.draft && this.draft.evidence !== 'screen') this.leaveIfFreshRow(this.draft, at);
    if (this.draft && this.draft.evidence !== 'screen') {
      if (drawn && this.draft.line.prompt === undefined) this.draft.line.endPrompt(this.now);
    } else if (drawn) this.begin('paste', this.rowOrigin(), false).line.endPrompt(this.now);
    else this.begin('paste', at, true);
  }

  pasteOff(): void {
    const { draft } = this;
    if (this.view.screen.onAlternate) return;
    this.pasteIsOn = false;
    if (!draft || draft.evidence === 'screen') return;
    const fed = this.afterLastFeed(draft);
    if (fed) this.enterAbove(draft, fed);
    else draft.closing = true;
  }

  marked(mark: Mark | undefined, at: number): void {
    if (!mark || this.isHidden) return;
    const byEvents = this.draft?.evidence === 'events' || (!this.draft && this.turns.open?.evidence === 'events');
    switch (mark.kind) {
      case 'directory':
        if (this.draft?.evidence !== 'events') this.cwd = mark.text;
        return;
      case 'line':
        this.announcedLine = mark.text;
        return;
      case 'prompt':
        return this.prompted('marks', at);
      case 'continuation':
        if (!this.draft || this.draft.evidence === 'screen') this.begin('marks', at, true);
        if (this.draft?.line.prompt === undefined && this.draft) this.draft.continues = true;
        return;
      case 'typing':
        if (this.draft && !CONTINUATION_PROMPT.test(this.draft.line.prompt ? this.view.row().text : ''))
          this.draft.line.endPrompt(this.now);
        return;
      case 'run':
        return byEvents ? undefined : this.run('marks', mark.command ?? this.announcedLine);
      case 'done':
        return byEvents ? undefined : this.done('marks', mark.status);
    }
  }

  /** One of our own events. */
  told(text: string): void {
    const [, word, rest = ''] = /^(\w+)(?: (.*))?$/s.exec(text) ?? [];
    if (word === 'run') this.run('events', rest === '' ? undefined : rest);
    else if (word === 'done') this.done('events', parseStatus(rest));
    else if (word === 'prompt') {
      this.prompted('events', this.offset);
      this.cwd = rest === '' ? undefined : rest;
    }
  }

  end(length: number): void {
    const end = this.recent.pointAt(length);
    if (!this.isHidden) this.paused(WAIT);
    const { draft } = this;
    const prompt = draft?.line.prompt;
    if (draft && prompt !== undefined && this.continues(draft, prompt)) {
      if (this.turns.open) Object.assign(this.turns.open, { kind: 'unfinished', output: end });
    } else if (draft && (isTold(draft.evidence) || (prompt !== undefined && this.isShell(draft, prompt)))) {
      this.add(this.turnOf(draft, 'unfinished', draft.line.soFar, prompt ?? '', end));
    } else if (draft && prompt !== undefined && this.recurs(prompt, draft.start)) {
      this.add(this.turnOf(draft, 'unfinished', draft.line.soFar, prompt, end));
    } else if (this.turns.open?.kind === 'empty') this.turns.open.kind = 'unfinished';
    this.close(end);
  }

  private rowOrigin(): number {
    const origins = this.view.row().origins.filter((origin) => origin >= this.floor);
    return Math.min(this.offset, origins[0] ?? Infinity);
  }

  private beginOnScreen(): void {
    // The rest of a long row of output is no prompt.
    if (!this.view.screen.isWrapped(this.view.screen.cursor.row)) this.begin('screen', this.rowOrigin(), false);
  }

  private begin(evidence: Evidence, first: number, announced: boolean): Draft {
    const { recent, floor } = this;
    this.draft = {
      evidence,
      line: new TypedLine(this.view, this.knowledge, first),
      start: recent.pointAt(promptStart(recent, floor, first, announced)),
      onFreshRow: freshRowStart(recent, floor, first) !== undefined,
    };
    this.view.keepRows(true);
    return this.draft;
  }

  private prompted(evidence: Evidence, at: number): void {
    let { draft } = this;
    if (draft && draft.evidence !== 'screen' && draft.line.prompt !== undefined) {
      // Marks come again whenever a prompt is redrawn.
      if (evidence === 'events') this.leave(draft, at);
      else this.leaveIfFreshRow(draft, at);
      draft = this.draft;
    }
    if (!draft || draft.evidence === 'screen') this.begin(evidence, at, true);
    else if (draft.evidence !== 'events') draft.evidence = evidence;
    this.announcedLine = undefined;
  }

  private leaveIfFreshRow(draft: Draft, at: number): void {
    const { line } = draft;
    if (line.prompt !== undefined && freshRowStart(this.recent, line.typing?.offset ?? line.since, at) !== undefined)
      this.leave(draft, at);
  }

  /** Ends a line that nothing said was entered, since the next prompt is announced at `at`. */
  private leave(draft: Draft, at: number): void {
    const floor = draft.line.typing?.offset ?? draft.line.since;
    const output = this.recent.pointAt(promptStart(this.recent, floor, at, true));
    const { prompt = '', soFar } = draft.line;
    this.enter(draft, { prompt, text: soFar, promptOrigin: -1, textOrigin: -1 }, output);
  }

  /** The point after the last line feed, if the cursor has only waited on that row since. */
  private afterLastFeed(draft: Draft): Point | undefined {
    const text = this.recent.between(draft.line.since, this.offset);
    const rest = text.slice(text.lastIndexOf('\n') + 1);
    if (rest === text || printed(rest) !== '' || /\x1b\[\d*A/.test(rest)) return undefined;
    return this.view.screen.cursor.column === 0 ? this.recent.pointAt(this.offset - rest.length) : undefined;
  }

  private whileClosing(draft: Draft, token: string): void {
    if (token === '\n' || (token === '\r' && this.view.row().text.trim() === '' && !this.view.row().wrapped))
      this.enterAbove(draft, this.now);
    // A widget such as fzf has ended, and the line is being drawn again.
    else if (token.replace(SEQUENCE, '') > ' ') draft.closing = false;
  }

  private enterAbove(draft: Draft, output: Point): void {
    this.enter(draft, draft.line.read(this.view.screen.cursor.row - 1), output);
  }

  private enter(draft: Draft, found: Reading | undefined, output: Point): void {
    this.draft = undefined;
    this.view.keepRows(false);
    const { open } = this.turns;
    if (draft.evidence === 'screen' && open?.evidence === 'screen' && this.goesOnUnprompted(open, draft, output))
      return;
    const certain = isTold(draft.evidence) || (draft.evidence === 'paste' && !open && this.turns.known.length > 0);
    const reading = found ?? (certain ? { prompt: '', text: '', promptOrigin: -1, textOrigin: -1 } : undefined);
    if (!reading) return;
    const interrupted = draft.interrupted === true || reading.text.endsWith('^C');
    const text = reading.text.replace(/\^C$/, '');
    if (open && this.continues(draft, reading.prompt)) {
      open.command += `\n${text}`;
      open.output = output;
      if (interrupted) open.kind = 'abandoned';
      this.floor = output.offset;
      return;
    }
    // A line that cannot be read is left as it is, unless the shell goes on to tell it.
    const kind = interrupted ? 'abandoned' : text.trim() === '' && found ? 'empty' : 'command';
    const turn = this.turnOf(draft, kind, text.trim(), reading.prompt, output, reading.textOrigin);
    if (certain || this.accepts(draft, reading, turn)) this.add(turn);
  }

  /** A script that imitates typing prints the line after a backslash with no prompt. */
  private goesOnUnprompted(open: OpenTurn, draft: Draft, output: Point): boolean {
    if (!open.command.endsWith('\\') || !this.followsAtOnce(open, draft)) return false;
    const { text } = this.view.row(Math.max(0, this.view.screen.cursor.row - 1));
    open.command += `\n${text.replace(CONTINUATION_PROMPT, '').trimEnd()}`;
    open.output = output;
    this.floor = output.offset;
    if (open.command.endsWith('\\')) this.begin('screen', this.offset, true);
    return true;
  }

  private followsAtOnce(open: OpenTurn, draft: Draft): boolean {
    const between = this.recent.between(open.output.offset, draft.start.offset);
    return !between.includes('\n') && printed(between) === '';
  }

  private continues(draft: Draft, prompt: string): boolean {
    const { open } = this.turns;
    if (open?.kind !== 'command' || open.confirmed || draft.evidence === 'events' || draft.onFreshRow) return false;
    if (draft.continues) return true;
    if (areAlike(prompt, open.promptText) && prompt !== '> ') return false;
    const usual = CONTINUATION_PROMPT.test(prompt) && (prompt === '> ' || isTold(open.evidence));
    const expected = (usual && prompt !== open.promptText) || (isIncomplete(open.command) && !isShellPrompt(prompt));
    return expected && this.followsAtOnce(open, draft);
  }

  /** Whether a prompt is a shell's, rather than that of a program which a shell has started. */
  private isShell(draft: Draft, prompt: string): boolean {
    const { pattern, known } = this.knowledge;
    if (pattern) return draft.evidence === 'events' || promptOf(prompt, this.knowledge) !== undefined;
    if (draft.evidence === 'events') return true;
    if (draft.evidence === 'marks') return !isProgramPrompt(prompt) || !this.running;
    if (this.running && !STARTS_SHELL.test(this.running.command)) return false;
    if (draft.onFreshRow || isShellPrompt(prompt)) return true;
    if (draft.evidence === 'screen') return known.includes(prompt);
    return known.length === 0 ? !isProgramPrompt(prompt) : known.some((other) => areAlike(prompt, other));
  }

  private accepts(draft: Draft, { prompt }: Reading, turn: OpenTurn): boolean {
    if (draft.evidence !== 'screen' || this.knowledge.pattern) return this.isShell(draft, prompt);
    const typed = draft.line.typing !== undefined || draft.line.changes > 1;
    if (this.isShell(draft, prompt)) {
      // A demo may print its commands whole. Among typed commands, such a line is output that quotes one.
      const accepted = typed || (!this.hasTyping && turn.kind === 'command' && /^[\w./~(#]/.test(turn.command));
      this.hasTyping ||= draft.line.changes > 1;
      return accepted && (typed || !prompt.startsWith(' '));
    }
    if (this.turns.known.length > 0 || draft.line.changes < 2 || isProgramPrompt(prompt)) return false;
    if (this.recurs(prompt, draft.start)) return true;
    if (draft.line.typing) this.doubted = turn;
    return false;
  }

  /** Admits the doubted turn if this is its prompt again, after some output. */
  private recurs(prompt: string, start: Point): boolean {
    const { doubted } = this;
    if (doubted?.promptText !== prompt || !/\w/.test(printed(this.recent.between(doubted.output.offset, start.offset))))
      return false;
    if (prompt.trim() === '' || /^[\s#]*$/.test(prompt) !== (prompt === '# ' && /^[a-z./]/.test(doubted.command)))
      return false;
    this.add(doubted);
    return true;
  }

  private turnOf(
    draft: Draft,
    kind: OpenTurn['kind'],
    command: string,
    promptText: string,
    output: Point,
    textOrigin = -1,
  ): OpenTurn {
    const { start, evidence, line } = draft;
    const typedAhead = textOrigin >= start.offset && textOrigin < output.offset;
    const typing = line.typing ?? (typedAhead ? this.recent.pointAt(textOrigin) : this.beforeFeed(start, output));
    return { kind, prompt: start, typing, output, command, cwd: this.cwd, evidence, promptText };
  }

  private beforeFeed(start: Point, output: Point): Point {
    const feed = /(?:\x1b\[\?2004l)?\r*\n$/.exec(this.recent.between(start.offset, output.offset))?.[0] ?? '';
    return this.recent.pointAt(output.offset - feed.length);
  }

  private add(turn: OpenTurn): void {
    this.close(turn.prompt);
    this.turns.add(turn);
    this.doubted = undefined;
    this.floor = turn.output.offset;
    this.hasTyping ||= turn.evidence !== 'screen';
    this.hasNormalTurns ||= !this.view.screen.onAlternate;
    // A nested shell that does not name its directory may be anywhere.
    this.cwd = undefined;
    if (turn.evidence === 'screen' && turn.command.endsWith('\\')) this.begin('screen', this.offset, true);
  }

  /** Ends the open turn, whose kind is clear only now. */
  private close(end: Point): void {
    const { open } = this.turns;
    if (open && !open.confirmed && end.offset - open.output.offset < 4096) {
      const output = printed(this.recent.between(open.output.offset, end.offset)).trim();
      const ignored = open.kind === 'command' && isTold(open.evidence) && output === '';
      if (open.kind === 'empty' && /^(?:exit|logout)/.test(output)) open.kind = 'unfinished';
      else if (ignored && !open.command.startsWith('#')) open.kind = open.command === '' ? 'empty' : 'abandoned';
    }
    if (open?.kind === 'command' && open.command === '' && !open.confirmed) open.kind = 'unfinished';
    this.turns.close(end);
  }

  private run(evidence: Evidence, command: string | undefined): void {
    const { draft } = this;
    if (draft && (draft.evidence !== 'screen' || !this.turns.open)) {
      if (draft.evidence !== 'events') draft.evidence = evidence;
      this.enterAbove(draft, this.afterLastFeed(draft) ?? this.now);
    }
    this.draft = undefined;
    this.announcedLine = undefined;
    const { open } = this.turns;
    if (!open || open.done || (open.kind === 'empty' && !command?.trim())) return;
    const line = command?.trim() ?? '';
    // Lines that were pasted together are run one by one.
    if (open.confirmed && open.evidence === evidence) {
      if (!open.command.includes(line)) open.command += `\n${line}`;
      return;
    }
    Object.assign(open, { kind: 'command', command: line || open.command, evidence, confirmed: true });
    this.running = open;
  }

  private done(evidence: Evidence, status: number | undefined): void {
    const { draft } = this;
    if (draft && isTold(draft.evidence) && draft.line.prompt !== undefined && this.afterLastFeed(draft))
      this.enterAbove(draft, this.afterLastFeed(draft) ?? this.now);
    const { open } = this.turns;
    // After a nested shell, the status is that of the command which started it, and that turn is over.
    if (open && open === this.running && open.evidence === evidence && !open.done) {
      open.status = status;
      open.done = true;
    }
    this.running = undefined;
  }
}
