// Which relay has which name, as Redis keeps it.
import { sleep } from '../../../stream/wakeup.js';
import { GRACE_MS } from '../../protocol/websocket.js';
import { type Claim, PROBE_MS } from '../hub.js';
import type { RedisLink } from './link.js';

/** A relay that has not reported for this long is gone. */
export const ALIVE_MS = 5000;

const RETRY_MS = 200;

/** Outlasts both the check of a link and the claim of a relay that is gone. */
const CONTEST_MS = Math.max(PROBE_MS, ALIVE_MS) + 1000;

/** What the script answers: someone else has the name; it is ours; the same login has it, on another relay. */
const TAKEN = 0;
const GRANTED = 1;
const CONTESTED = 2;

/** KEYS: the claim, and a key that exists while it is live. ARGV: owner, key, relay, whether to renew, and times. */
const CLAIM = `
local old = redis.call('HMGET', KEYS[1], 'owner', 'key', 'relay')
if old[1] and ARGV[4] == 'renew' and old[3] ~= ARGV[3] then return ${TAKEN} end
if old[1] and ARGV[4] == 'new' then
  if old[1] ~= ARGV[1] then return ${TAKEN} end
  local resumes = old[3] == ARGV[3] or (ARGV[2] ~= '' and old[2] == ARGV[2])
  if not resumes and redis.call('EXISTS', KEYS[2]) == 1 then return ${CONTESTED} end
end
redis.call('HSET', KEYS[1], 'owner', ARGV[1], 'key', ARGV[2], 'relay', ARGV[3])
redis.call('PEXPIRE', KEYS[1], ARGV[5])
if ARGV[6] == '0' then redis.call('DEL', KEYS[2]) else redis.call('SET', KEYS[2], 1, 'PX', ARGV[6]) end
return ${GRANTED}`;

const RELEASE = "if redis.call('HGET', KEYS[1], 'relay') == ARGV[1] then redis.call('DEL', KEYS[1], KEYS[2]) end";

export class RedisClaims {
  /** A name on `doubts` asks its relay to check the publisher's link. On `alive`, it says that the link answered. */
  readonly listeners = {
    doubts: (name: Buffer): void => void this.answerDoubt(name.toString()),
    alive: (name: Buffer): void => {
      for (const contest of this.contests) contest.lost ||= contest.name === name.toString();
    },
  };

  private readonly contests = new Set<{ readonly name: string; lost: boolean }>();

  constructor(
    private readonly link: RedisLink,
    private readonly relay: string,
    private readonly isAlive: (name: string) => Promise<boolean>,
  ) {}

  /** Whether the name is now ours, or undefined if Redis cannot tell. */
  async take(name: string, claim: Claim): Promise<boolean | undefined> {
    let answer = await this.stake(name, claim, 'new', true);
    if (answer === CONTESTED) answer = await this.contest(name, claim);
    return answer === undefined ? undefined : answer === GRANTED;
  }

  /** False if another relay has the name by now. */
  async renew(name: string, claim: Claim, live: boolean): Promise<boolean> {
    return (await this.stake(name, claim, 'renew', live)) !== TAKEN;
  }

  async release(name: string): Promise<void> {
    await this.link.ask('EVAL', RELEASE, '2', ...this.keys(name), this.relay);
  }

  async exists(name: string): Promise<boolean> {
    return (await this.link.ask('EXISTS', this.keys(name)[0])) === 1;
  }

  private async contest(name: string, claim: Claim): Promise<unknown> {
    const contest = { name, lost: false };
    const deadline = performance.now() + CONTEST_MS;
    this.contests.add(contest);
    await this.link.publish('doubts', name);
    let answer: unknown = CONTESTED;
    while (answer === CONTESTED && !contest.lost && performance.now() < deadline) {
      await sleep(RETRY_MS);
      answer = await this.stake(name, claim, 'new', true);
    }
    this.contests.delete(contest);
    return answer;
  }

  private async answerDoubt(name: string): Promise<void> {
    if (await this.isAlive(name)) await this.link.publish('alive', name);
  }

  private keys(name: string): [string, string] {
    return [this.link.key(`claim:${name}`), this.link.key(`live:${name}`)];
  }

  private stake(name: string, { owner, key }: Claim, how: 'new' | 'renew', live: boolean): Promise<unknown> {
    const times = [GRACE_MS, live ? ALIVE_MS : 0].map(String);
    return this.link.ask('EVAL', CLAIM, '2', ...this.keys(name), owner, key, this.relay, how, ...times);
  }
}
