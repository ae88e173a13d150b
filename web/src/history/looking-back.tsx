import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { isCalendarDate } from '../../../src/input/dates';
import type { Solved } from '../api/queries';
import { useLine } from '../lines/line-context';
import { Button, DateField, TextField } from '../ui/controls';
import { amount, clockTime, exact, fullDate, keysOf, withUnit } from '../ui/format';
import { Card, Headings, Table } from '../ui/surfaces';

const PRODUCTS_SHOWN = 200;
const COLUMNS = { produced: 'Made', delivered: 'Delivered', unmet: 'Short', toOutlets: 'To outlets', stock: 'Stock' };

/** "What was planned for this date, at that time?" Either may be empty. The time is on the line's clock. */
export interface Question {
  date: string;
  time: string;
}

export const NO_QUESTION: Question = { date: '', time: '' };

/** The question as the list of versions takes it, once the time is worked out. */
export function useVersionFilter({ date, time }: Question): Record<string, string> | undefined {
  const { timeZone } = useLine().line;
  const { data: asOf } = useQuery({
    queryKey: ['instant', time, timeZone],
    // Few ask, so the library is loaded only then. A version of 09:30:40 is shown as of 09:30, and must be found so.
    queryFn: async () =>
      (await import('luxon')).DateTime.fromISO(time, { zone: timeZone }).endOf('minute').toUTC().toISO() ?? '',
    enabled: time !== '',
    staleTime: Infinity,
    refetchInterval: false,
  });
  if (time && asOf === undefined) return undefined;
  return { ...(isCalendarDate(date) && { date }), ...(asOf && { asOf }) };
}

export function QuestionFields(props: { question: Question; onChange: (question: Question) => void }): ReactElement {
  const { question, onChange } = props;
  return (
    <div className="question">
      <DateField
        label="Planned for"
        max="9999-12-31"
        value={question.date}
        onChange={(date) => onChange({ ...question, date })}
      />
      <TextField
        label="As it stood at"
        type="datetime-local"
        max="9999-12-31T23:59"
        value={question.time}
        onChange={(time) => onChange({ ...question, time })}
      />
      {(question.date || question.time) && (
        <Button look="quiet" onClick={() => onChange(NO_QUESTION)}>
          Show all versions
        </Button>
      )}
    </div>
  );
}

export function PlannedDay({ solved, date }: { solved: Solved; date: string }): ReactElement | undefined {
  const { line } = useLine();
  const day = solved.plan.days.find((each) => each.date === date);
  if (!day) return undefined;
  const runs = day.runs?.map(({ batchId, runTime }) => `${batchId} ${withUnit(runTime, line.timeUnit)}`).join(', ');
  const held = solved.pinnedDates.includes(date) ? ', pinned' : solved.frozenDates.includes(date) ? ', frozen' : '';
  const products = day.products.toSorted((one, other) => other.unmet - one.unmet).slice(0, PRODUCTS_SHOWN);
  return (
    <Card
      title={`Planned for ${fullDate(date)}`}
      note={`In version ${solved.version}, of ${clockTime(solved.createdAt, line.timeZone)}`}
      tools={<a href={`#/lines/${line.id}/versions/${solved.version}`}>See the whole plan</a>}
    >
      <p>
        <strong>
          Run time {withUnit(day.runTime, line.timeUnit)}
          {held}
        </strong>
        {runs && `: ${runs}`}
      </p>
      <Table label="The day’s products">
        <Headings texts={['Product']} numbers={Object.values(COLUMNS)} />
        <tbody>
          {products.map((product) => (
            <tr key={product.id}>
              <th scope="row">{product.id}</th>
              {keysOf(COLUMNS).map((column) => (
                <td key={column} className={`number ${column === 'unmet' && product.unmet > 0 ? 'shortfall' : ''}`}>
                  {amount(product[column])}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </Table>
      {day.products.length > PRODUCTS_SHOWN && (
        <p className="muted">
          {exact(PRODUCTS_SHOWN)} of {exact(day.products.length)} products, the shortest first.
        </p>
      )}
    </Card>
  );
}
