import { ProductIds } from '../../ledger/line/product-ids';
import type { LineSettings } from '../../ledger/line/settings.schema';
import type { Statements } from '../../platform/database/statements';

const CHARACTERS_REMEMBERED = 32_000_000;

/** What storing a line's input takes from its settings. */
export interface LineTerms {
  settings: LineSettings;
  ids: ProductIds;
}

export interface LockedLine extends LineTerms {
  archived: boolean;
  changeCount: number;
}

export function termsOf(settings: LineSettings): LineTerms {
  return { settings, ids: new ProductIds(settings.products) };
}

/** Locks lines. Their settings are remembered by digest, since reading them again would cost more than a batch of events. */
export class LineLocks {
  private readonly remembered = new Map<string, LineTerms>();
  private characters = 0;

  async lock(tx: Statements, lineIds: string[]): Promise<Map<string, LockedLine>> {
    // In id order, so that two batches cannot wait for each other.
    const rows = await tx.$queryRaw<{ id: string; digest: string; archived: boolean; changeCount: number }[]>`
      SELECT id, encode(sha256(convert_to(settings, 'UTF8')), 'base64') AS digest,
             archived_at IS NOT NULL AS archived, last_change::float8 AS "changeCount"
      FROM lines WHERE id = ANY(${lineIds}::text[]) ORDER BY id FOR NO KEY UPDATE`;
    const terms = new Map(rows.map(({ id, digest }) => [id, this.remembered.get(digest)]));
    const unread = new Map(rows.filter(({ id }) => !terms.get(id)).map(({ id, digest }) => [id, digest]));
    if (unread.size > 0) {
      const stored = await tx.$queryRaw<{ id: string; settings: string }[]>`
        SELECT id, settings FROM lines WHERE id = ANY(${[...unread.keys()]}::text[])`;
      for (const { id, settings } of stored) terms.set(id, this.remember(unread.get(id)!, settings));
    }
    return new Map(rows.map(({ id, archived, changeCount }) => [id, { ...terms.get(id)!, archived, changeCount }]));
  }

  private remember(digest: string, json: string): LineTerms {
    if ((this.characters += json.length) > CHARACTERS_REMEMBERED) {
      this.remembered.clear();
      this.characters = json.length;
    }
    const terms = termsOf(JSON.parse(json) as LineSettings);
    this.remembered.set(digest, terms);
    return terms;
  }
}
