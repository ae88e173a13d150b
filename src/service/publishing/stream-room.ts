import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '../../platform/http/refusal';
import type { StreamReader } from './stream-reader';

const MOST_HELD_BYTES = 64 * 2 ** 20;
// While memory is short, a reader has this long to take what it holds.
const GRACE_MS = 1000;
const LOOK_AGAIN_MS = 20;

/** A stream that reads the history does not hold up those that wait for the next version. */
export type Lane = 'live' | 'history';

/** What all the streams of a process may take between them: places, memory, and one connection for each lane. */
export class StreamRoom {
  readonly readers = new Set<StreamReader>();
  private readonly places = new Map<string, number>();
  private taken = 0;
  private readonly lanes: Record<Lane, Promise<unknown>> = { live: Promise.resolve(), history: Promise.resolve() };

  constructor(private readonly size: number) {}

  /** Returns the way to give the place back. No caller gets more than half of them. */
  takePlace(caller: string): () => void {
    const share = Math.ceil(this.size / 2);
    const refuse = (limit: string): Refusal =>
      new Refusal(429, `The limit of ${limit} is reached.`, { 'retry-after': '5' });
    if ((this.places.get(caller) ?? 0) >= share) throw refuse(`${share} event streams for one caller`);
    if (this.taken >= this.size) throw refuse(`${this.size} event streams`);
    this.count(caller, 1);
    return () => this.count(caller, -1);
  }

  /** Gives the reader what `read` finds, once it is the reader's turn and there is memory for it. */
  async serve(reader: StreamReader, lane: Lane, read: () => Promise<string>): Promise<void> {
    let written: Promise<void> | undefined;
    const turn = this.lanes[lane].then(async () => {
      if (reader.open) await this.makeRoom();
      const text = reader.open ? await read() : '';
      if (text) written = reader.write(Buffer.from(text));
    });
    this.lanes[lane] = turn.catch(() => undefined);
    await turn;
    await written;
  }

  private count(caller: string, more: number): void {
    const held = (this.places.get(caller) ?? 0) + more;
    if (held > 0) this.places.set(caller, held);
    else this.places.delete(caller);
    this.taken += more;
  }

  private async makeRoom(): Promise<void> {
    for (;;) {
      let bytes = 0;
      let slowest: StreamReader | undefined;
      for (const reader of this.readers) {
        if (!reader.held) continue;
        bytes += reader.held.bytes;
        if (!slowest || reader.held.since < slowest.held!.since) slowest = reader;
      }
      if (bytes < MOST_HELD_BYTES) return;
      if (performance.now() - slowest!.held!.since > GRACE_MS) slowest!.drop();
      else await sleep(LOOK_AGAIN_MS);
    }
  }
}
