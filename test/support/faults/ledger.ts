import assert from 'node:assert/strict';
import type { KafkaMessage, Message } from 'kafkajs';
import { Line, type Api } from '../api';
import { friday, monday, oneProduct, thursday, tuesday, wednesday } from '../lines';
import { cloudEvent, eventsOf, type Mes } from '../mes';
import { eventually } from './scene';

// Nothing orders an event on Kafka against a request, so each way in has its own dates.
const KAFKA_DATES = [monday, tuesday, wednesday];
const HTTP_DATES = [thursday, friday];

interface Entry {
  id: string;
  lineId: string;
  date: string;
  demand: { A: number };
}

/** Sends demand, keeps its own record of what was accepted, and holds the service to its promise. */
export class Ledger {
  private readonly accepted: Entry[] = [];
  private readonly messages: Message[] = [];
  private readonly refused: string[] = [];
  private count = 0;
  private listening?: Promise<KafkaMessage[]>;

  private constructor(
    private readonly mes: Mes,
    readonly lineIds: string[],
  ) {}

  static async open(api: Api, mes: Mes, lines: number) {
    const lineIds = Array.from({ length: lines }, (_, n) => `line-${n + 1}`);
    for (const id of lineIds) await api.line(oneProduct, id);
    return new Ledger(mes, lineIds);
  }

  /** A list that grows with all that the service publishes. */
  published() {
    return (this.listening ??= this.mes.listen('plan-ready'));
  }

  /** One new update for each line, on Kafka. */
  async publish(lineIds = this.lineIds) {
    const entries = lineIds.map((lineId) => this.entry(lineId, KAFKA_DATES));
    const messages = entries.map(({ id, ...data }) => cloudEvent(data, { id }));
    await this.mes.publish('demand-updates', messages);
    this.accepted.push(...entries);
    this.messages.push(...messages);
  }

  /** An earlier event once more, from `place` (0 to 1) among them. Applied again, it would undo later demand. */
  async publishAgain(place: number) {
    await this.mes.publish('demand-updates', [this.messages[Math.floor(place * this.messages.length)]]);
  }

  /** A message that must become a dead letter. */
  async publishRefused() {
    const value = `not JSON ${++this.count}`;
    await this.mes.publish('demand-updates', [{ value }]);
    this.refused.push(value);
  }

  get counts() {
    return { accepted: this.accepted.length, refused: this.refused.length };
  }

  /** A new update over HTTP, as a function that sends it, each time with the same Idempotency-Key. */
  request(lineId = this.lineIds[0]) {
    const entry = this.entry(lineId, HTTP_DATES);
    const { id, ...data } = entry;
    return async (api: Api) => {
      const answer = await api.send('POST', `/v1/lines/${lineId}/demand`, data, { 'idempotency-key': id });
      if (answer.status === 202 && !this.accepted.includes(entry)) this.accepted.push(entry);
      return answer;
    };
  }

  /** Waits until the latest plans hold all that was accepted. */
  async planned(api: Api, seconds?: number) {
    const all = async () => {
      for (const lineId of this.lineIds) {
        assert.deepEqual(await plannedDemand(api, lineId), this.lastDemand(lineId));
      }
      return true;
    };
    await eventually('all accepted demand to be planned', all, seconds);
  }

  /** The same for what has been accepted until now, while more keeps coming. Later demand is always larger. */
  async caughtUp(api: Api, seconds?: number) {
    for (const [lineId, wanted] of this.lineIds.map((id) => [id, this.lastDemand(id)] as const)) {
      const reached = async () => {
        const planned = await plannedDemand(api, lineId);
        return Object.entries(wanted).every(([date, quantity]) => planned[date] >= quantity);
      };
      await eventually(`${lineId} to catch up`, reached, seconds);
    }
  }

  /** The whole promise. Returns each line's number of versions. */
  async audit(api: Api) {
    await this.planned(api);
    const counts = [];
    for (const lineId of this.lineIds) counts.push(await this.auditLine(new Line(api, lineId)));
    await this.auditDeadLetters(api);
    return counts;
  }

  private async auditDeadLetters(api: Api) {
    // A producer that tries again may put a message on its topic twice.
    const holdsAll = (values: unknown[]) => assert.deepEqual(new Set(values), new Set(this.refused));
    await eventually('the dead letters', async () => {
      const values = [];
      for (let cursor = ''; ;) {
        const { items, nextCursor } = await api.get(`/v1/dead-letters?state=all${cursor}`);
        values.push(...items.map(({ value }: any) => value));
        if (!nextCursor) return (holdsAll(values), true);
        cursor = `&cursor=${nextCursor}`;
      }
    });
    if (this.refused.length === 0) return;
    const copies = await this.mes.listen('demand-updates.dlq');
    await eventually('their copies', () => (holdsAll(copies.map(({ value }) => String(value))), true));
  }

  private async auditLine(line: Line) {
    const latest: number = (await line.settled()).latest.version;
    const numbers = Array.from({ length: latest }, (_, n) => n + 1);
    const versions = [];
    for (const number of numbers) versions.push(await line.get(`/plans/${number}`));

    const causes = versions.flatMap(({ causes }) => causes.flatMap(({ eventId }: any) => eventId ?? []));
    assert.deepEqual(
      causes.sort(),
      this.entriesOf(line.id)
        .map(({ id }) => id)
        .sort(),
    );

    const published = await this.published();
    const events = await eventually(`version ${latest} of ${line.id} to be published`, () => {
      const events = eventsOf(published, line.id);
      return events.some(({ data }) => data.version === latest) && events;
    });
    assert.deepEqual([...new Set(events.map(({ data }) => data.version))], numbers);
    for (const { id, data } of events) {
      assert.deepEqual([id, data.plan], [`${line.id}/${data.version}`, versions[data.version - 1].plan]);
    }
    return latest;
  }

  private entry(lineId: string, dates: string[]): Entry {
    const number = ++this.count;
    const date = dates[this.entriesOf(lineId).length % dates.length];
    return { id: `order-${number}`, lineId, date, demand: { A: number } };
  }

  private entriesOf(lineId: string) {
    return this.accepted.filter((entry) => entry.lineId === lineId);
  }

  private lastDemand(lineId: string) {
    return Object.fromEntries(this.entriesOf(lineId).map(({ date, demand }) => [date, demand.A]));
  }
}

async function plannedDemand(api: Api, lineId: string): Promise<Record<string, number>> {
  const { days } = await api.get(`/v1/lines/${lineId}/plans/latest/problem`);
  return Object.fromEntries(days.flatMap(({ date, demand }: any) => (demand?.A ? [[date, demand.A]] : [])));
}
