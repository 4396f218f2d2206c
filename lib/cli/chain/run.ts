// Runs the steps of a chain in one process. Each is the whole command, with a link in place of a standard stream.
import { TermpipeError } from '../../stream/errors.js';
import { Wakeup } from '../../stream/wakeup.js';
import type { Commands } from '../command.js';
import { EXIT_ERROR, EXIT_NEGATIVE } from '../exit.js';
import { findCommand, type Invocation, print, readWords, unknownCommand, withUsage } from '../invocation.js';
import { warn } from '../messages.js';
import { report } from '../report.js';
import { isStandardOutput } from '../standard-streams.js';
import { checkStep, outputsOf } from './check.js';
import { Link } from './link.js';
import { ignoresInput } from './places.js';
import { asStep, type Chain, type Step } from './step.js';

/** A step, and how far it has come. */
interface Member extends Step {
  readonly name: string;
  readonly words: readonly string[];
  invocation?: Invocation;
  /** A step that is left is no longer waited for, since none reads what it writes. */
  state: 'waiting' | 'running' | 'left' | 'ended';
  status: number;
}

const runsProgram = ({ invocation }: Member): boolean => invocation?.command.step?.runsProgram === true;

const isCheck = ({ invocation }: Member): boolean => invocation?.command.step?.isCheck === true;

class ChainRun implements Chain {
  output: string | undefined;
  readonly commits: (() => void)[] = [];
  private readonly members: Member[] = [];
  private readonly wakeup = new Wakeup();
  private failed: Member | undefined;

  constructor(
    private readonly commands: Commands,
    lines: readonly (readonly string[])[],
  ) {
    for (const [index, [name = '', ...words]] of lines.entries()) {
      const member: Member = {
        ...{ chain: this, index, name, words, state: 'waiting', status: 0, isLive: false },
        speaker: `${Object.hasOwn(commands, name) ? `t${name}` : 'termpipe'} (step ${index + 1})`,
        input: this.members.at(-1)?.output,
        output: index < lines.length - 1 ? new Link(() => this.start(member)) : undefined,
        // What follows from a failure is no news, but someone who types at a recorder must hear of it.
        isSilent: () => member.state === 'left' || (member !== (this.failed ?? member) && !runsProgram(member)),
      };
      this.members.push(member);
    }
  }

  /** Returns the exit status. */
  async run(): Promise<number> {
    for (const member of this.members) {
      const answer = await asStep(member, () => this.prepare(member).catch(report));
      if (typeof answer === 'number') return answer;
      if (answer !== undefined) return print(answer).then(() => 0);
    }
    // A step starts when the next asks for input. So all that can go wrong without input does before a source runs.
    for (const last of this.members.slice(-1)) this.start(last);
    while (this.members.some(({ state }) => state === 'running')) await this.wakeup.wait();
    if (this.failed) return this.failed.status;
    for (const commit of this.commits) commit();
    return this.members.findLast(({ status }) => status !== 0)?.status ?? 0;
  }

  /** Reads and checks a step's words. Returns the text of `--help` and the like. */
  private async prepare(member: Member): Promise<string | undefined> {
    const { name, words, input, output } = member;
    if (name === '') throw new TermpipeError("COMMAND is missing after 'then'");
    const command = await findCommand(this.commands, name);
    if (!command) throw unknownCommand(this.commands, name);
    return withUsage(`t${name}`, command, async () => {
      const read = await readWords(`t${name}`, command, words);
      if (typeof read === 'string') return read;
      await checkStep(read, { isFirst: !input, isLast: !output });
      member.invocation = read;
      member.isLive = read.command.step?.isLive === true || runsProgram(member);
      if (!output) this.output = outputsOf(read).at(-1);
      return undefined;
    });
  }

  private start(member: Member): void {
    const { name, invocation, input } = member;
    if (!invocation) return;
    const { command, values } = invocation;
    member.state = 'running';
    void asStep(member, async () => {
      try {
        const status = (await withUsage(`t${name}`, command, async () => command.run(values))) ?? 0;
        if (status === 0 && input?.wasRead === false) throw ignoresInput();
        // The status of a program, or the last step's negative answer, comes with a result that is whole.
        const isWhole = status === 0 || runsProgram(member) || (status === EXIT_NEGATIVE && !member.output);
        if (!isWhole && member.output) warn(`ended with status ${status}, so the chain stops`);
        this.end(member, status, isWhole);
      } catch (error) {
        const status = report(error);
        this.end(member, status, status !== EXIT_ERROR);
      }
    });
  }

  private end(member: Member, status: number, isWhole: boolean): void {
    if (member.state === 'left') return;
    member.state = 'ended';
    member.status = status;
    const before = this.members.slice(0, member.index);
    if (isWhole && !this.failed) {
      member.output?.end('succeeded');
      // No file is put in place, and no check passes, while a step could still fail, unless that step may never end.
      // A program is waited for in any case.
      const hasResult = !isStandardOutput(this.output) || before.some(isCheck);
      const waits = hasResult && !before.some((step) => step.isLive && !runsProgram(step) && !isCheck(step));
      if (waits) member.input?.stopReading('discarding');
      else this.leave(before);
    } else {
      this.failed ??= member;
      for (const { output } of this.members) output?.end('failed');
      this.leave(before);
    }
    this.wakeup.wake();
  }

  /** Closes the output of these steps. Only a program is waited for, as it may hold the terminal. */
  private leave(members: readonly Member[]): void {
    for (const member of members) {
      member.output?.stopReading('gone');
      if (member.state === 'running' && !runsProgram(member)) member.state = 'left';
    }
  }
}

/** Runs the steps, each given as a command's name and its words, and returns the exit status. */
export const runChain = (commands: Commands, lines: readonly (readonly string[])[]): Promise<number> =>
  new ChainRun(commands, lines).run();
