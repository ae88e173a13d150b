import { Injectable } from '@nestjs/common';
import { Prisma } from '../../generated/prisma/client';
import { PLAN_READY, type PlanReady, type PlanReadyEvent } from '../plans/plan-ready.schema';
import { Config } from '../../platform/config/config';
import type { Statements } from '../../platform/database/statements';
import { withStoredJson } from '../../platform/http/stored-json';

export interface VersionKey {
  lineId: string;
  version: number;
}

/** A plan-ready CloudEvent. It is made from the stored version, so it is the same on Kafka, on a stream and on a resume. */
export interface PlanEvent extends VersionKey {
  id: string;
  traceparent: string | null;
  json: string;
}

interface EventRow extends VersionKey {
  createdAt: Date;
  changedDates: string[];
  traceparent: string | null;
  complete: boolean;
  plan: string;
}

const EVENT_COLUMNS = Prisma.sql`
  line_id AS "lineId", version, created_at AS "createdAt", changed_dates AS "changedDates", traceparent,
  brief_plan IS NULL AS complete, coalesce(brief_plan, plan) AS plan`;

@Injectable()
export class PlanEvents {
  private readonly publicUrl: string;

  constructor({ settings }: Config) {
    this.publicUrl = settings.PUBLIC_URL?.replace(/\/+$/, '') ?? '';
  }

  /** The events of those of the versions that exist, in the order given. */
  async read(db: Statements, keys: readonly VersionKey[]): Promise<PlanEvent[]> {
    const rows = await db.$queryRaw<EventRow[]>`
      SELECT ${EVENT_COLUMNS}
      FROM unnest(${keys.map(({ lineId }) => lineId)}::text[], ${keys.map(({ version }) => version)}::int[])
        WITH ORDINALITY AS wanted (line_id, version, place)
      JOIN plan_versions USING (line_id, version)
      ORDER BY place`;
    return rows.map((row) => this.eventOf(row));
  }

  /**
   * The oldest of the outbox that are not of the lines `passedOver`: up to `count`, with plans of `bytes` between them, and
   * at least one. `more` tells whether a limit was reached.
   */
  async unpublished(
    db: Statements,
    passedOver: string[],
    { count, bytes }: { count: number; bytes: number },
  ): Promise<{ events: PlanEvent[]; more: boolean }> {
    const rows = await db.$queryRaw<(EventRow & { waiting: number })[]>`
      SELECT ${EVENT_COLUMNS}, waiting FROM (
        SELECT *, row_number() OVER queue AS place, count(*) OVER ()::int AS waiting,
               sum(coalesce(octet_length(brief_plan), octet_length(plan))) OVER queue AS bytes
        FROM (SELECT id, line_id, version FROM outbox WHERE line_id <> ALL(${passedOver}::text[]) ORDER BY id LIMIT ${count}) AS oldest
        JOIN plan_versions USING (line_id, version)
        WINDOW queue AS (ORDER BY id)
      ) AS sized
      WHERE place = 1 OR bytes <= ${bytes}::bigint
      ORDER BY place`;
    const more = rows.length === count || rows.length < (rows[0]?.waiting ?? 0);
    return { events: rows.map((row) => this.eventOf(row)), more };
  }

  /** As many of the first versions as have plans of `bytes` between them, and at least one. */
  async fitting(db: Statements, keys: VersionKey[], bytes: number): Promise<VersionKey[]> {
    if (keys.length < 2) return keys;
    const sizes = await db.$queryRaw<{ size: number }[]>`
      SELECT coalesce(octet_length(brief_plan), octet_length(plan), 0) AS size
      FROM unnest(${keys.map(({ lineId }) => lineId)}::text[], ${keys.map(({ version }) => version)}::int[])
        WITH ORDINALITY AS wanted (line_id, version, place)
      LEFT JOIN plan_versions USING (line_id, version)
      ORDER BY place`;
    let total = 0;
    return keys.filter((_, place) => (total += sizes[place]!.size) <= bytes || place === 0);
  }

  private eventOf({ lineId, version, createdAt, changedDates, traceparent, complete, plan }: EventRow): PlanEvent {
    const id = `${lineId}/${version}`;
    const attributes: Omit<PlanReadyEvent, 'data'> = {
      specversion: '1.0',
      id,
      source: 'batch-planner',
      type: PLAN_READY,
      subject: lineId,
      time: createdAt.toISOString(),
      datacontenttype: 'application/json',
      traceparent: traceparent ?? undefined,
    };
    const data: Omit<PlanReady, 'plan'> = {
      lineId,
      version,
      previousVersion: version > 1 ? version - 1 : null,
      changedDates,
      planUrl: `${this.publicUrl}/v1/lines/${lineId}/plans/${version}`,
      complete,
    };
    return {
      id,
      lineId,
      version,
      traceparent,
      json: withStoredJson(attributes, 'data', withStoredJson(data, 'plan', plan)),
    };
  }
}
