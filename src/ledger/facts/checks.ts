import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import { grouped } from '../../input/limits';
import type { Run } from '../../model/shop.schema';
import { lastHorizonDay } from '../line/calendar';
import type { Standing } from '../line/standing';
import { totalRunTime } from './day-report';
import type { DayRuns, Pin, PinBody } from './pin.schema';
import type { DayReport } from './report.schema';

/** A report as it is stored, or the reason why the line cannot take it. `planned` is its day's last plan. */
export function checkedReport<Report extends Omit<DayReport, 'lineId'>>(
  line: Standing,
  report: Report,
  planned: DayRuns | undefined,
): Report {
  refuseFutureDay(line, report.date);
  const { batches } = line.settings;
  const { runs, runTime } = report;
  if (runs) {
    // A late report may be about a batch that the line no longer has.
    checkRuns(report, [...(batches ?? []).map(({ id }) => id), ...(planned?.runs ?? []).map(({ batchId }) => batchId)]);
    return report;
  }
  const hadBatches = planned ? planned.runs !== undefined : batches !== undefined;
  if (runTime == null || !hadBatches) return report;
  if (runTime === 0) return { ...report, runs: [] };
  if (planned?.runs?.length === 1) return { ...report, runs: [{ batchId: planned.runs[0]!.batchId, runTime }] };
  throw InputError.at(
    'runTime',
    `does not say which batch ran, and ${report.date} had ${planned?.runs?.length || 'no'} planned runs. Send runs: [{ batchId, runTime }]`,
  );
}

/** A pin as it is stored, or the reason why the line cannot take it. */
export function checkedPin({ settings: { batches }, firstOpenDay }: Standing, date: string, body: PinBody): Pin {
  const { runs, runTime } = body;
  if (date < firstOpenDay) throw InputError.at('date', `is past: the first open day is ${firstOpenDay}`);
  if (runs) {
    if (runs.length === 0)
      throw InputError.at(
        'runs',
        'must hold a run. One of run time 0 keeps its machine idle, and runTime: 0 all of them',
      );
    checkRuns(body, batches?.map(({ id }) => id) ?? []);
    return { date, runTime: totalRunTime(runs), runs };
  }
  if (runTime === undefined) throw InputError.at(batches ? 'runs' : 'runTime', 'is required');
  if (batches && runTime > 0)
    throw InputError.at('runTime', 'does not say which batch is to run. Send runs: [{ batchId, runTime }]');
  return { date, runTime };
}

function checkRuns({ runs, runTime }: { runs?: Run[] | null; runTime?: number | null }, batchIds: string[]): void {
  if (batchIds.length === 0) throw InputError.at('runs', 'are for a line with batches. Send runTime');
  runs?.forEach(({ batchId }, index) => {
    if (!batchIds.includes(batchId))
      throw InputError.at(`runs[${index}].batchId`, `${quoted(batchId)} is not one of the line's batches`);
  });
  const total = totalRunTime(runs ?? []);
  if (runTime != null && runTime !== total)
    throw InputError.at('runTime', `must be the sum of the runs, ${grouped(total)}, or be left out`);
}

/** A report moves the first open day past it, so a mistyped year would strand the line. */
function refuseFutureDay({ settings, today, firstOpenDay }: Standing, date: string): void {
  const last = settings.startDate ? lastHorizonDay(settings, firstOpenDay) : today;
  if (date <= last) return;
  throw InputError.at(
    'date',
    settings.startDate
      ? `${date} is past the line's horizon, which ends on ${last}`
      : `${date} is after today, ${last} in ${settings.timeZone}`,
  );
}
