import { Injectable } from '@nestjs/common';
import { DEMAND_UPDATED, type DemandUpdate } from '../demand/demand.schema';
import { InputError } from '../../input/input-error';
import type { Origin } from '../lines/origin';
import { fingerprintOf } from '../../messages/fingerprint';
import type { DayOfLine } from '../../messages/kind';
import type { DayReport } from '../reports/report.schema';
import type { Delivery } from './delivery';
import { readEvent } from './read-event';

/** What one message asks for. It is applied whole or not at all. */
export interface PlantEvent {
  identity: string;
  /** Of its data. Only a CloudEvent has one. */
  fingerprint?: string;
  origin: Origin;
  /** One, but two for a row that moved to another line, and none for a message that is passed over. */
  lineIds: string[];
  updates: DemandUpdate[];
  /** To be applied before `reports`. */
  withdrawnReports: DayOfLine[];
  reports: DayReport[];
}

@Injectable()
export class EventReader {
  /** For each delivery its event, or why it is refused. Fails only in an outage. */
  read(deliveries: Delivery[]): Promise<(PlantEvent | InputError)[]> {
    return Promise.resolve(
      deliveries.map((delivery) => {
        try {
          const { identity, origin, type, data } = readEvent(delivery);
          return {
            identity,
            fingerprint: origin.by === delivery.message.topic ? undefined : fingerprintOf([[data], []]),
            origin,
            lineIds: [data.lineId],
            updates: type === DEMAND_UPDATED ? [data] : [],
            withdrawnReports: [],
            reports: type === DEMAND_UPDATED ? [] : [data],
          };
        } catch (error) {
          if (error instanceof InputError) return error;
          throw error;
        }
      }),
    );
  }
}
