// How long processes are sure to sleep unless a key is pressed, from the system calls that they are blocked in.
import { closeSync, openSync, readdirSync, readlinkSync, readSync } from 'node:fs';
import { constants } from 'node:os';
import { errorCode } from '../stream/errors.js';
import { type Micros, MILLISECOND, SECOND } from '../stream/time.js';
import { type Process, readProcessFile } from './activity.js';

interface Call {
  /** Its number on each processor that has it. */
  readonly x64: number;
  readonly arm64?: number;
  /** The argument with its time-out in milliseconds, or with a pointer to seconds and a fraction. */
  readonly milliseconds?: number;
  readonly pointer?: number;
  /** The fraction's units in a microsecond; by default it is nanoseconds. */
  readonly perMicrosecond?: number;
  /** Programs that wait for keys in this way start their timer anew at each key. */
  readonly forKeys?: boolean;
}

/** Any other call, such as nanosleep, may end at any time. */
const CALLS: Record<string, Call> = {
  read: { x64: 0, arm64: 63 },
  readv: { x64: 19, arm64: 65 },
  wait4: { x64: 61, arm64: 260 },
  waitid: { x64: 247, arm64: 95 },
  sigsuspend: { x64: 130, arm64: 133 },
  sigtimedwait: { x64: 128, arm64: 137, pointer: 2 },
  futex: { x64: 202, arm64: 98, pointer: 3 },
  epollWait: { x64: 232, milliseconds: 3 },
  epollPwait: { x64: 281, arm64: 22, milliseconds: 3 },
  poll: { x64: 7, milliseconds: 2, forKeys: true },
  ppoll: { x64: 271, arm64: 73, pointer: 2, forKeys: true },
  select: { x64: 23, pointer: 4, perMicrosecond: 1, forKeys: true },
  pselect: { x64: 270, arm64: 72, pointer: 4, forKeys: true },
};

/** A shorter wait for keys is a program's tick, as top's 3 s is. Vim's 4 s, before it saves its swap file, is not. */
const LONGEST_TICK = 3.5 * SECOND;

/** Go's runtime sleeps for just this long while the program has no timer. */
const GO_AT_REST = 60 * SECOND;

/** Through these, a timer or a process that we cannot see may wake a program: ssh, tmux, sudo. */
const OUTSIDE = /^socket:|timerfd|\/ptmx$/;

function timeAt(pid: string, address: bigint, perMicrosecond = 1000): Micros {
  const memory = openSync(`/proc/${pid}/mem`, 'r');
  try {
    const time = Buffer.alloc(16);
    readSync(memory, time, 0, time.length, address);
    return Number(time.readBigInt64LE(0)) * SECOND + Number(time.readBigInt64LE(8)) / perMicrosecond;
  } finally {
    closeSync(memory);
  }
}

function timeoutOf(pid: string, call: Call, args: readonly bigint[]): Micros {
  if (call.milliseconds !== undefined) {
    const milliseconds = Number(BigInt.asIntN(32, args[call.milliseconds] ?? 0n));
    return milliseconds < 0 ? Infinity : milliseconds * MILLISECOND;
  }
  const address = call.pointer === undefined ? undefined : args[call.pointer];
  return address ? timeAt(pid, address, call.perMicrosecond) : Infinity;
}

function threadSleep({ pid, inForeground }: Process, thread: string, processor: 'x64' | 'arm64'): Micros {
  const [number, ...words] = readProcessFile(pid, `task/${thread}/syscall`).split(' ');
  const call = Object.values(CALLS).find((known) => String(known[processor]) === number);
  if (!call) return 0;
  const args = words.map(BigInt);
  const timeout = timeoutOf(pid, call, args);
  if (timeout === Infinity || (call === CALLS.futex && timeout === GO_AT_REST)) return Infinity;
  return call.forKeys && inForeground && timeout > LONGEST_TICK ? timeout : 0;
}

/** No call shows an alarm that is set. A program that catches SIGXCPU as well is only tidying up before it dies. */
function awaitsAlarm(pid: string): boolean {
  const caught = BigInt(`0x${/^SigCgt:\s*(\w+)/m.exec(readProcessFile(pid, 'status'))?.[1] ?? '0'}`);
  const catches = (signal: number): boolean => ((caught >> BigInt(signal - 1)) & 1n) === 1n;
  return catches(constants.signals.SIGALRM) && !catches(constants.signals.SIGXCPU);
}

function processSleep(each: Process, processor: 'x64' | 'arm64'): Micros {
  const folder = `/proc/${each.pid}`;
  try {
    const sleep = Math.min(...readdirSync(`${folder}/task`).map((thread) => threadSleep(each, thread, processor)));
    const leadsOutside = (file: string): boolean => OUTSIDE.test(readlinkSync(`${folder}/fd/${file}`));
    return sleep === 0 || awaitsAlarm(each.pid) || readdirSync(`${folder}/fd`).some(leadsOutside) ? 0 : sleep;
  } catch (error) {
    // It has just ended, or is not ours to look at.
    if (errorCode(error) === undefined) throw error;
    return 0;
  }
}

/** Counted from when they last ran. 0 if one may wake at any time, or if the system does not tell. */
export function wakeTime(processes: readonly Process[]): Micros {
  const { arch } = process;
  if (processes.length === 0 || (arch !== 'x64' && arch !== 'arm64')) return 0;
  return Math.min(...processes.map((each) => processSleep(each, arch)));
}
