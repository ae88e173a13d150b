import type { z } from 'zod';

export interface DayOfLine {
  lineId: string;
  date: string;
}

/** What a topic or a route carries. The names and forms of its fields all come from its schema. */
export interface Kind<Data extends DayOfLine = DayOfLine> {
  /** Its CloudEvents type. */
  type: string;
  schema: z.ZodObject & z.ZodType<Data>;
}

/** What one message says. */
export interface Content<Data> {
  /** Deleted demand is among them, with `withdrawal: true`. */
  records: Data[];
  /** The days whose report is taken back, since its row was deleted. */
  withdrawn: DayOfLine[];
  /** What was passed over, for its sender to know. */
  notes: string[];
  /** Where it was a plain row for one product: that product and its date, in words. */
  row?: string;
}

/** Where a value stands in a message, for the reason of a refusal. */
export type Path = readonly PropertyKey[];

/** What the reading of a message may need besides its value. Few do, so each is asked for only then. */
export interface Context {
  now(): Date;
  /** The message's key, decoded. */
  key(): unknown;
  /** Called for a deleted row, whether or not it can be read. */
  onDelete?(): void;
  /** Over HTTP, the line in the address. A record then need not name one, and none is filled in. */
  addressed?: string;
}
