import { InputError } from '../../input/input-error';
import { lineDate } from '../../ledger/line/line-time';
import type { LineSettings } from '../../ledger/line/settings.schema';
import type { Channel } from '../../platform/config/kafka-config';
import type { Database } from '../../platform/database/database';
import type { ReceivedMessage } from '../../platform/kafka/message';
import type { Delivery } from '../intake/delivery';
import type { EventReader } from '../intake/event-reader';
import type { IntakeService } from '../intake/intake.service';
import { nextReceipt } from '../lines/origin';
import type { DeadLetterCopies } from './dead-letter-copies';
import type { LastSent } from './differences';

/** Takes the messages since a backup in, through the service's own intake. */
export class CatchUp {
  messages = 0;
  readonly deadLetters = { again: 0, new: 0 };
  private readonly sent = new Map<string, Map<string, number>>();

  constructor(
    private readonly parts: { database: Database; reader: EventReader; intake: IntakeService },
    private readonly copies: DeadLetterCopies,
    private readonly lines: ReadonlyMap<string, Pick<LineSettings, 'timeZone' | 'timestamps'>>,
  ) {}

  lastSent(lineId: string): LastSent {
    return this.sent.get(lineId) ?? new Map();
  }

  count(messages: ReceivedMessage[]): void {
    this.messages += messages.length;
    this.deadLetters.again += messages.filter((message) => this.copies.copyOf(message)).length;
  }

  async take(channel: Channel, messages: ReceivedMessage[]): Promise<void> {
    const { database, reader, intake } = this.parts;
    const deliveries = messages.map((message): Delivery => ({
      channel,
      message,
      via: 'kafka',
      receipt: nextReceipt(),
    }));
    const letters = deliveries.filter(({ message }) => this.copies.copyOf(message));
    if (letters.length > 0) {
      // Reading tells under which line to file them. The intake then passes over them.
      await reader.read(letters);
      await database.transaction((tx) => this.copies.restore(tx, letters));
    }
    const refused = await intake.take(deliveries);
    this.deadLetters.new += refused.length;
    const unapplied = new Set([...letters, ...refused.map(({ delivery }) => delivery)]);
    await this.noteSent(deliveries.filter((delivery) => !unapplied.has(delivery)));
  }

  private async noteSent(deliveries: Delivery[]): Promise<void> {
    for (const [at, event] of (await this.parts.reader.read(deliveries)).entries()) {
      if (event instanceof InputError) continue;
      const sentAt = Number(deliveries[at]!.message.timestamp);
      for (const { lineId, date: written } of [...event.updates, ...event.reports, ...event.withdrawnReports]) {
        const line = this.lines.get(lineId);
        if (!line) continue;
        const { date } = lineDate(line, written);
        const dates = this.sent.get(lineId) ?? new Map<string, number>();
        this.sent.set(lineId, dates.set(date, Math.max(sentAt, dates.get(date) ?? sentAt)));
      }
    }
  }
}
