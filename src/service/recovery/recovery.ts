import type { Quantities } from '../../input/quantities';
import type { Clock } from '../../platform/clock';

export interface RecoveryOptions {
  dryRun: boolean;
  /** Numbers to leave out on every line, for versions that clients have seen and Kafka has not. */
  skipVersions: number;
  onProgress?: (step: string) => void;
  clock?: Clock;
}

/** What `recover` did, and what it could not do. */
export interface Recovery {
  dryRun: boolean;
  /** On the input topics since the backup. */
  messages: number;
  /** Those of them that had been dead letters, and those that are refused only now. */
  deadLetters: { again: number; new: number };
  /** All that are open now. Kafka does not know which of them were replayed or dismissed. */
  openDeadLetters: number;
  gaps: Gap[];
  /** Of plan-ready events that stand for two plans: the service has run on the backup before it was recovered. */
  reusedIds: string[];
  skippedVersions: number;
  lines: LineRecovery[];
}

/** Messages of a partition that were not read. */
export interface Gap {
  topic: string;
  partition: number;
  /** dropped: by Kafka's retention. too-old: the backup cannot tell whether it has them. recreated: gone with their topic. */
  cause: 'dropped' | 'too-old' | 'recreated';
  /** The first and the last offset. The end of a topic that is gone is not known. */
  from: string;
  to?: string;
}

/** A line that has had plans published since the backup. */
export interface LineRecovery extends Partial<Differences> {
  lineId: string;
  /** It was created after the backup. */
  missing: boolean;
  /** These numbers now answer 410. */
  lostVersions: { from: number; to: number };
  /** How many of them are not on the topic. A past day may then rest on an earlier plan than it did. */
  versionsNotOnKafka: number;
}

/** Where the line as recovered contradicts what it published: the trace of changes that did not come over Kafka. */
export interface Differences {
  demand: { date: string; published: Quantities; recovered: Quantities }[];
  /** On the morning on which its last plan started. */
  stock?: { date: string; published: Quantities; recovered: Quantities };
  /** Its last plan started after this day, for which there is no report. */
  closedUntil?: string;
  /** Those that only its last plan has, or only its settings. */
  products: string[];
  /** Past days whose event was too large to hold products, so that what they sent to the outlets is taken as 0. */
  daysWithoutProducts: string[];
}
