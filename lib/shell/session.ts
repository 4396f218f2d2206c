// Follows a shell from prompt to line to output, by whatever evidence comes.
import { SEQUENCE } from '../screen/escapes.js';
import type { Micros } from '../stream/time.js';
import { BROKEN_LINE, STARTS_SHELL } from './command-shapes.js';
import { type Draft, isTold, turnOf } from './draft.js';
import { type Mark, parseStatus } from './marks.js';
import type { OpenTurn } from './open-turn.js';
import { PromptJudge, WAIT } from './prompt-judge.js';
import { CONTINUATION_PROMPT } from './prompt-shapes.js';
import { freshRowStart, promptStart } from './prompt-start.js';
import { printed, type RecentOutput } from './recent-output.js';
import type { ShellScreen } from './shell-screen.js';
import type { TurnList } from './turn-list.js';
import type { Evidence, Point } from './turn.js';
import { type PromptKnowledge, type Reading, TypedLine } from './typed-line.js';

/** A shell lists completions, or draws an entered line for the last time, sooner than this. */
const REDRAW: Micros = 300_000;

/** The end of a row that zsh has drawn a prompt on. */
const ERASED_TO_END = /\x1b\[K[^\n]*$/;

export class Session {
  /** How much output the screen has had. */
  offset = 0;
  private draft: Draft | undefined;
  private readonly knowledge: PromptKnowledge;
  private readonly judge: PromptJudge;
  /** Nothing before this offset can belong to the next prompt. */
  private floor = 0;
  private cwd: string | undefined;
  private announcedLine: string | undefined;
  private pasteIsOn = false;
  private hasNormalTurns = false;
  private lineAtFeed: Reading | undefined;

  constructor(
    private readonly view: ShellScreen,
    private readonly recent: RecentOutput,
    private readonly turns: TurnList,
    pattern: RegExp | undefined,
  ) {
    this.knowledge = { pattern, known: turns.known };
    this.judge = new PromptJudge(recent, turns, this.knowledge, (turn) => this.add(turn));
  }

  /** What must be told besides signals: the signs that prompts end in, line feeds, or every character. */
  get watching(): 'all' | 'lines' | 'signs' | 'signals' {
    if (this.draft) return this.draft.closing ? 'all' : 'lines';
    if (this.judge.isBusy) return 'signals';
    if (this.knowledge.pattern) return 'lines';
    return (this.turns.open?.evidence ?? 'screen') === 'screen' ? 'signs' : 'signals';
  }

  /** A full-screen program is running. One that was there before any turn may be tmux, with shells inside. */
  private get isHidden(): boolean {
    return this.view.screen.onAlternate && (this.hasNormalTurns || this.signalled !== undefined);
  }

  /** The draft, if more than the screen tells of it. */
  private get signalled(): Draft | undefined {
    return this.draft?.evidence === 'screen' ? undefined : this.draft;
  }

  private get now(): Point {
    return this.recent.pointAt(this.offset);
  }

  paused(pause: Micros): void {
    if (this.isHidden) return;
    if (pause >= WAIT) this.judge.waited(this.offset);
    this.lookForPrompt();
    const { draft } = this;
    if (draft?.closing === 'redrawn' && pause >= REDRAW) draft.closing = undefined;
    if (draft && !draft.closing) this.look(draft, pause >= WAIT);
  }

  /** Whether `paused` would do nothing but note a wait, with no draft and this text before the cursor. */
  ignoresPause(before: string): boolean {
    const { judge } = this;
    return !judge.needsWait && (before === '' || judge.isBusy || !judge.mayBePrompt(before));
  }

  /** In place of `paused`, for a pause at an offset that it ignores. */
  waitedAt(offset: number): void {
    this.judge.waited(offset);
  }

  input(keys: string): void {
    if (this.draft && !this.draft.closing && /[\x03\r\n]/.test(keys)) this.draft.interrupted = !/[\r\n]/.test(keys);
  }

  /** A line feed is about to be written. */
  leavingRow(): void {
    this.lineAtFeed = undefined;
    if (this.isHidden) return;
    if (this.knowledge.pattern) this.lookForPrompt(this.view.text());
    const mayEnd = !this.signalled || this.view.text().includes('^C');
    if (mayEnd) this.lineAtFeed = this.draft?.line.read(this.view.screen.cursor.row);
  }

  /** Something that `watching` asked for has been written. */
  passed(token: string): void {
    const { draft, lineAtFeed } = this;
    if (this.isHidden) return;
    if (!draft) this.lookForPrompt();
    else if (draft.closing) this.whileClosing(draft, token);
    else if (token !== '\n' || this.isWithinLine(draft)) return;
    else if (draft.evidence === 'screen') this.enter(draft, lineAtFeed, this.now);
    else if (lineAtFeed?.text.endsWith('^C')) {
      this.enter(draft, lineAtFeed, this.now);
      // fish goes on to its next prompt with bracketed paste still on.
      if (this.pasteIsOn && draft.evidence === 'paste' && draft.certain) this.begin('paste', this.offset, true);
    }
  }

  /** fish moves down the rows of a long line by line feeds, which are then no Enter. */
  private isWithinLine({ line }: Draft): boolean {
    const { row } = this.view.screen.cursor;
    const isOfLine = (origin = -1): boolean => origin >= line.since;
    return row > 0 && isOfLine(this.view.row(row - 1).origins.at(-1)) && isOfLine(this.view.row().origins[0]);
  }

  pasteOn(at: number): void {
    if (this.view.screen.onAlternate) return;
    this.pasteIsOn = true;
    if (this.signalled) this.leaveIfFreshRow(this.signalled, at);
    // zsh has drawn its prompt by now. Others have yet to start.
    const drawn = this.view.beforeCursor().trim() !== '' && ERASED_TO_END.test(this.recent.between(this.floor, at));
    let draft = this.signalled;
    // A program's line may never be ended.
    if (draft?.evidence === 'paste' && !draft.certain && !this.judge.continues(draft, draft.line.prompt ?? ''))
      draft = undefined;
    draft ??= drawn ? this.begin('paste', this.rowOrigin(), false) : this.begin('paste', at, true);
    draft.closing = undefined;
    if (drawn) draft.line.ready(this.now);
  }

  pasteOff(): void {
    if (this.view.screen.onAlternate) return;
    this.pasteIsOn = false;
    const draft = this.signalled;
    if (!draft) return;
    const fed = this.afterLastFeed(draft);
    if (fed) this.enterAbove(draft, fed);
    else draft.closing = 'waiting';
  }

  marked(mark: Mark | undefined, at: number): void {
    if (!mark || this.isHidden) return;
    const draft = this.signalled;
    const byEvents = (draft ?? this.turns.open)?.evidence === 'events';
    switch (mark.kind) {
      case 'directory':
        if (draft?.evidence !== 'events') this.cwd = mark.text;
        return;
      case 'line':
        this.announcedLine = mark.text;
        return;
      case 'prompt':
        return this.prompted('marks', at);
      case 'continuation':
        if (draft?.line.prompt === undefined) (draft ?? this.begin('marks', at, true)).continues = true;
        return;
      case 'typing':
        if (draft?.line.prompt === undefined || !CONTINUATION_PROMPT.test(this.view.beforeCursor()))
          draft?.line.endPrompt(this.now);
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
    if (word === 'run') this.run('events', rest);
    else if (word === 'done') this.done('events', parseStatus(rest));
    else if (word === 'prompt') {
      this.prompted('events', this.offset);
      this.cwd = rest === '' ? undefined : rest;
    }
  }

  end(length: number): void {
    const end = this.recent.pointAt(length);
    this.paused(WAIT);
    const { draft, judge } = this;
    const { open } = this.turns;
    const prompt = draft?.line.prompt;
    const continues = draft && prompt !== undefined && judge.continues(draft, prompt);
    const waits = draft && (prompt !== undefined || isTold(draft.evidence));
    if (open && continues) {
      open.kind = 'unfinished';
      open.output = end;
    } else if (
      waits &&
      (draft.certain || judge.isShell(draft, prompt ?? '') || judge.recurs(prompt ?? '', draft.start))
    )
      this.add({ ...turnOf(this.recent, draft, draft.line.lastSeen, end), kind: 'unfinished', cwd: this.cwd });
    else if (open?.kind === 'empty') open.kind = 'unfinished';
    this.turns.finish(end);
  }

  private look(draft: Draft, waited: boolean): void {
    const { line } = draft;
    const { open } = this.turns;
    const isFirst = line.changes === 0;
    line.look(this.now, waited);
    const { prompt } = line;
    if (prompt === undefined || draft.certain) return;
    if (draft.evidence === 'screen') {
      const again = open?.evidence === 'screen' && open.command !== '' && line.soFar.startsWith(open.command);
      if (again && isFirst && !line.typing) draft.resumes = draft.start.time - open.output.time < REDRAW;
    } else if (!this.judge.continues(draft, prompt) && this.judge.isShell(draft, prompt)) {
      // With the next prompt certain, the last turn need not wait for the next line.
      draft.certain = true;
      this.turns.close(draft.start);
    }
  }

  private rowOrigin(): number {
    return Math.min(this.offset, this.view.row().origins.find((origin) => origin >= this.floor) ?? Infinity);
  }

  /** Starts a draft from the screen alone, also in place of one whose row has been written over. */
  private lookForPrompt(wholeRow?: string): void {
    const { draft, view } = this;
    if (this.signalled || this.judge.isBusy || (wholeRow === undefined && view.screen.cursor.column === 0)) return;
    if (view.screen.isWrapped(view.screen.cursor.row)) return;
    const before = wholeRow ?? view.beforeCursor();
    if (draft?.line.prompt !== undefined && before.startsWith(draft.line.prompt)) return;
    if (draft?.line.prompt !== undefined && this.judge.isShell(draft, draft.line.prompt)) return;
    if (this.judge.mayBePrompt(before) && (!draft || this.rowOrigin() > draft.line.since))
      this.begin('screen', this.rowOrigin(), false);
  }

  private begin(evidence: Evidence, first: number, announced: boolean): Draft {
    const { recent, floor } = this;
    const freshRow = freshRowStart(recent, floor, first);
    this.draft = {
      evidence,
      line: new TypedLine(this.view, this.knowledge, first),
      start: recent.pointAt(freshRow ?? promptStart(recent, floor, first, announced)),
      onFreshRow: freshRow !== undefined,
    };
    this.view.keepRows(true);
    return this.draft;
  }

  private prompted(evidence: Evidence, at: number): void {
    const earlier = this.signalled;
    // Marks come again whenever a prompt is redrawn. Our events do not.
    if (earlier?.evidence === 'events' && evidence === 'events') this.leave(earlier, at);
    else if (earlier) this.leaveIfFreshRow(earlier, at);
    const draft = this.signalled;
    if (!draft || (draft.evidence === 'paste' && !draft.certain && draft.line.prompt !== undefined))
      this.begin(evidence, at, true);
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
    const { recent } = this;
    const floor = draft.line.typing?.offset ?? draft.line.since;
    const next = freshRowStart(recent, floor, at) ?? promptStart(recent, floor, at, true);
    const since = recent.between(floor, next);
    const feeds = since.split('\n').length - 1;
    // Some themes show a prompt before the shell is ready, and then replace it.
    if (feeds === 0 && draft.line.soFar === '') {
      this.draft = { ...draft, line: new TypedLine(this.view, this.knowledge, next) };
      return;
    }
    // More rows may be output, which must not pass for part of an empty line.
    const reading = feeds > 1 && draft.line.soFar === '' ? undefined : draft.line.lastSeen;
    this.enter(draft, reading, recent.pointAt(next - since.length + (since.lastIndexOf('\n') + 1 || since.length)));
  }

  /** The point after the last line feed, if the cursor has only waited on that row since. */
  private afterLastFeed(draft: Draft): Point | undefined {
    const text = this.recent.between(draft.line.since, this.offset);
    const rest = text.slice(text.lastIndexOf('\n') + 1);
    if (rest === text || printed(rest) !== '' || /\x1b\[\d*A/.test(rest)) return undefined;
    return this.view.screen.cursor.column === 0 ? this.recent.pointAt(this.offset - rest.length) : undefined;
  }

  /** What is drawn now is either a shorter prompt, or the line again after a widget such as fzf. */
  private whileClosing(draft: Draft, token: string): void {
    const tail = this.recent.between(this.offset - 16, this.offset);
    const stepped = /\x1b\[\d*B\r$/.test(tail) && this.view.text() === '';
    if (stepped || (token === '\n' && (draft.closing === 'waiting' || tail.endsWith('\r\r\n'))))
      this.enterAbove(draft, this.now);
    else if (token.replace(SEQUENCE, '') > ' ') draft.closing = 'redrawn';
  }

  private enterAbove(draft: Draft, output: Point): void {
    this.enter(draft, draft.line.read(this.view.screen.cursor.row - 1), output);
  }

  private enter(draft: Draft, reading: Reading | undefined, output: Point): void {
    this.draft = undefined;
    this.view.keepRows(false);
    const { open } = this.turns;
    const turn = { ...turnOf(this.recent, draft, reading, output), cwd: this.cwd };
    if (open?.evidence === 'screen' && BROKEN_LINE.test(open.command) && this.judge.followsAtOnce(open, draft)) {
      // A script that imitates typing may print the line after a backslash with no prompt.
      const row = this.view.text(Math.max(0, this.view.screen.cursor.row - 1));
      this.amend(open, `${open.command}\n${row.replace(CONTINUATION_PROMPT, '')}`, turn);
    } else if (open && reading && draft.resumes) this.amend(open, turn.command, turn);
    else if (open && reading && this.judge.continues(draft, reading.prompt))
      this.amend(open, `${open.command}\n${reading.text.replace(/\^C$/, '')}`, turn);
    else if (draft.evidence === 'screen') {
      if (reading) this.judge.weigh(draft, turn);
    } else if (draft.certain || ((reading || isTold(draft.evidence)) && this.judge.isShell(draft, turn.promptText)))
      this.add(turn);
  }

  private amend(open: OpenTurn, command: string, { kind, output }: OpenTurn): void {
    open.command = command;
    open.output = output;
    if (kind === 'abandoned') open.kind = kind;
    this.entered(open);
  }

  private add(turn: OpenTurn): void {
    this.turns.add(turn);
    this.judge.added();
    this.hasNormalTurns ||= !this.view.screen.onAlternate;
    // Some shells name their directory only when it changes, and another shell may never name its own.
    if (STARTS_SHELL.test(turn.command) || /^(?:exit|logout)\b/.test(turn.command)) this.cwd = undefined;
    this.entered(turn);
  }

  private entered({ evidence, command, output }: OpenTurn): void {
    this.floor = output.offset;
    if (evidence === 'screen' && BROKEN_LINE.test(command) && !this.draft) this.begin('screen', this.offset, true);
  }

  private run(evidence: Evidence, command = ''): void {
    const { draft } = this;
    if (draft && (this.signalled || !this.judge.running)) {
      if (draft.evidence !== 'events') draft.evidence = evidence;
      this.enterAbove(draft, this.afterLastFeed(draft) ?? this.now);
    }
    this.draft = undefined;
    this.announcedLine = undefined;
    const { open } = this.turns;
    const line = command.trim();
    if (!open || open.done) return;
    if (open.confirmed) {
      // bash runs lines that were pasted together one by one.
      if (open.evidence === evidence && !open.command.includes(line)) open.command += `\n${line}`;
    } else if (line !== '' || open.command !== '') {
      open.kind = 'command';
      open.command = line || open.command;
      open.evidence = evidence;
      open.confirmed = true;
      this.judge.running = open;
    }
  }

  private done(evidence: Evidence, status: number | undefined): void {
    const draft = this.signalled;
    const fed = draft?.line.prompt !== undefined && isTold(draft.evidence) && this.afterLastFeed(draft);
    if (fed) this.enterAbove(draft, fed);
    const { open } = this.turns;
    // After a nested shell, the status is that of the command which started it, and that turn is over.
    if (open && open === this.judge.running && open.evidence === evidence) {
      open.status = status;
      open.done = true;
    }
    this.judge.running = undefined;
  }
}
