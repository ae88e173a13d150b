import { eventText } from '../../src/cli/watch-text';

const flows = { id: 'FILM', produced: 100, delivered: 100, unmet: 0, toOutlets: 0, stock: 0 };
const runs = [
  { batchId: 'bags', runTime: 4, changeover: false },
  { batchId: 'film\u001b', runTime: 2, changeover: true },
];

const textOf = (days: object[], changedDates: string[]) => {
  const plan = { status: 'optimal', totalRunTime: 6, totalDelivered: 100, totalUnmet: 20, days };
  return eventText({ time: 'now', data: { lineId: 'shop', version: 2, plan, changedDates } } as any).split('\n');
};

it("follows a shop's totals with the runs and backlog of its changed days", () => {
  const days = [
    {
      date: '2027-01-04',
      runTime: 6,
      runs,
      products: [
        { ...flows, backlog: 1200.5 },
        { ...flows, unmet: 20 },
      ],
    },
    { date: '2027-01-05', runTime: 0, runs: [], products: [flows] },
  ];

  expect(textOf(days, ['2027-01-04'])).toEqual([
    'now  shop version 2: optimal, run time 6, delivered 100, unmet 20; 1 of 2 days changed',
    '  Date        Run time  Backlog  Unmet  Runs (* after a changeover)',
    '  2027-01-04         6  1,200.5     20  bags 4, *film\\x1b 2',
  ]);
});

it('does not call the backlog 0 in an event that was too large for its products', () => {
  expect(textOf([{ date: '2027-01-04', runTime: 6, runs }], ['2027-01-04'])[2]).toMatch(/ 6 +\? +\? +bags 4/);
});
