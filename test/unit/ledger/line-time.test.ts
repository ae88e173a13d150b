import { lineDate, nextMidnight, todayOf } from '../../../src/ledger/line/line-time';

it.each([
  ['a day of 23 hours', 'Europe/Berlin', '2027-03-27T23:00:00Z', '2027-03-28T22:00:00.000Z'],
  ['a day of 25 hours', 'Europe/Berlin', '2027-10-30T22:00:00Z', '2027-10-31T23:00:00.000Z'],
  ['a midnight that summer time skips', 'America/Santiago', '2026-09-05T12:00:00Z', '2026-09-06T04:00:00.000Z'],
  ['the day after it', 'America/Santiago', '2026-09-06T04:00:00Z', '2026-09-07T03:00:00.000Z'],
])('finds the next midnight over %s', (_, zone, now, midnight) => {
  expect(nextMidnight(zone, new Date(now)).toISOString()).toBe(midnight);
});

it.each([
  ['2027-01-05', '2027-01-05'],
  ['2027-01-05T01:00:00Z', '2027-01-04'],
  ['2027-01-04T23:30:00-08:00', '2027-01-05'],
  ['2027-01-05 00:00:00', '2027-01-05'],
])('takes %s as %s in Recife', (text, date) => {
  expect(lineDate({ timeZone: 'America/Recife' }, text).date).toBe(date);
});

it('does not go back behind the date to which another replica has rolled the line', () => {
  expect(todayOf({ timeZone: 'UTC', today: '2027-01-05' }, new Date('2027-01-04T23:59:59Z'))).toBe('2027-01-05');
});
