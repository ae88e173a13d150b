import { createHash, timingSafeEqual } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config/config';
import type { Log } from '../observability/log';
import type { Caller } from './caller.schema';

const SHORTEST_GOOD_SECRET = 20;
const TURN_MS = 1000;
const MOST_WAITING = 5;
const ADDRESSES_OF_A_KEY = 10_000;

interface Key {
  digest: Buffer;
  caller: Caller;
  /** Where it has been accepted from, the oldest first. */
  addresses: Set<string>;
}

/** The configured keys. */
export class ApiKeys {
  private readonly keys: Key[];
  /** For each address, the secrets that wait for their turn. */
  private readonly waiting = new Map<string, Map<string, Promise<Caller | undefined>>>();

  constructor(keys: Config['settings']['API_KEYS'], log: Log) {
    this.keys = keys.map(({ name, role, secret }) => ({
      digest: digestOf(secret),
      caller: { name, role, authenticated: true },
      addresses: new Set(),
    }));
    const names = keys.filter(({ secret }) => secret.length < SHORTEST_GOOD_SECRET).map(({ name }) => name);
    if (names.length > 0)
      log.warn({ names }, `API_KEYS has short secrets: use ${SHORTEST_GOOD_SECRET} or more random characters`);
  }

  callerOf(secret: string, address: string): Caller | undefined {
    const key = this.find(secret);
    if (key && key.addresses.add(address).size > ADDRESSES_OF_A_KEY)
      key.addresses.delete(key.addresses.values().next().value!);
    return key?.caller;
  }

  /**
   * The same for an address that has sent too many wrong keys. If a right one were let in at once, the limit would slow
   * no guessing. So secrets are tried one a second, and the rest not at all. A key that has worked from there goes on working.
   */
  async callerInTurn(secret: string, address: string): Promise<Caller | undefined> {
    const key = this.find(secret);
    if (key?.addresses.has(address)) return key.caller;
    const queue = this.waiting.get(address) ?? new Map<string, Promise<Caller | undefined>>();
    if (!queue.has(secret) && queue.size < MOST_WAITING) {
      const turn = Promise.all(queue.values()).then(async () => {
        await sleep(TURN_MS);
        queue.delete(secret);
        if (queue.size === 0) this.waiting.delete(address);
        return this.callerOf(secret, address);
      });
      this.waiting.set(address, queue.set(secret, turn));
    }
    return queue.get(secret);
  }

  private find(secret: string): Key | undefined {
    // Digests have one length, and every key is compared, so the time taken tells nothing about any of them.
    const digest = digestOf(secret);
    return this.keys.filter((known) => timingSafeEqual(known.digest, digest))[0];
  }
}

function digestOf(secret: string): Buffer {
  return createHash('sha256').update(secret).digest();
}
