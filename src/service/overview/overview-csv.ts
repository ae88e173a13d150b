import Papa from 'papaparse';
import type { LineOverview } from './overview.schema';

const COLUMNS: Record<string, (line: LineOverview) => string | number | null | undefined> = {
  id: ({ id }) => id,
  name: ({ name }) => name,
  state: ({ state }) => state,
  concerns: ({ concerns }) => concerns.join(' '),
  first_shortage: ({ plan }) => plan?.firstShortage,
  delivered: ({ plan }) => plan?.delivered,
  short: ({ plan }) => plan?.unmet,
  run_time: ({ plan }) => plan?.runTime,
  time_available: ({ plan }) => plan?.availableTime,
  time_unit: ({ timeUnit }) => timeUnit,
  demand_until: ({ demandUntil }) => demandUntil,
  last_closed_day: ({ lastClosedDay }) => lastClosedDay,
  version: ({ plan }) => plan?.version,
  planned_at: ({ plan }) => plan?.createdAt,
  remark: ({ remark }) => remark,
};

export function overviewCsv(lines: readonly LineOverview[]): string {
  const rows = lines.map((line) => Object.values(COLUMNS).map((cell) => cell(line)));
  // The library's own pattern misses a formula with a line break in it.
  return `\ufeff${Papa.unparse([Object.keys(COLUMNS), ...rows], { escapeFormulae: /^[=+\-@\t\r]/ })}\r\n`;
}
