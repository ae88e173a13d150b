import { useQuery } from '@tanstack/react-query';
import { useState, type ReactElement } from 'react';
import { isCalendarDate } from '../../../src/input/dates';
import { useLine } from '../lines/line-context';
import { DateField } from '../ui/controls';
import { Loaded } from '../ui/states';
import { Dialog } from '../ui/surfaces';
import { ReportForm } from './report-form';
import { readDayToClose } from './reported-day';

export function CloseDayDialog({ date: given, onClose }: { date?: string; onClose: () => void }): ReactElement {
  const { line, status } = useLine();
  const lastAllowed = line.startDate ? undefined : status.today;
  const [date, setDate] = useState(given ?? lastAllowed ?? status.firstOpenDay);
  const fault = !isCalendarDate(date)
    ? 'Choose a date'
    : lastAllowed && date > lastAllowed
      ? 'Must not be after today'
      : undefined;
  const day = useQuery({
    queryKey: ['report', line.id, date],
    queryFn: () => readDayToClose(line, status, date),
    enabled: !fault,
    // The form starts from this report, and compares with it before it saves.
    staleTime: Infinity,
    refetchInterval: false,
    gcTime: 0,
  });
  return (
    <Dialog title="Close a day" onClose={onClose}>
      <p className="muted">A closed day is no longer planned. What you report sets the next day’s opening stock.</p>
      <DateField label="Day" max={lastAllowed} value={date} onChange={setDate} error={fault} />
      {!fault && (
        <Loaded query={day} what="the day’s report">
          {(found) => <ReportForm key={date} day={found} onDone={onClose} />}
        </Loaded>
      )}
    </Dialog>
  );
}
