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
  records: Data[];
  /** The days whose report is taken back, since its row was deleted. Deleted demand comes as records. */
  withdrawn: DayOfLine[];
  /** What was passed over, for its sender to know. */
  notes: string[];
}
