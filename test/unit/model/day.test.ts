import { dayAtPlant } from '../../../src/model/day';
import { dayOnMachines, mountedAtStart } from '../../../src/model/runs';

const quiet = { stock: 0, waiting: [], maxDelayDays: 0, produced: 0, received: 0, demand: 0, wantedToOutlets: 0 };
const [thursday, friday, monday] = ['2027-01-07', '2027-01-08', '2027-01-11'];

describe('a day at the plant', () => {
  it('serves customers, then the outlets, and keeps the rest', () => {
    const day = dayAtPlant(friday)({ ...quiet, stock: 5, produced: 10, received: 3, demand: 7, wantedToOutlets: 4 });

    expect(day).toMatchObject({ delivered: 7, onTime: 7, unmet: 0, backlog: 0, toOutlets: 4, stock: 7 });
  });

  it('serves the oldest order first, and sells nothing while one waits', () => {
    const waiting = [{ date: thursday, quantity: 6 }];
    const day = dayAtPlant(friday)({ ...quiet, waiting, maxDelayDays: 2, produced: 8, demand: 7, wantedToOutlets: 4 });

    expect(day).toMatchObject({ delivered: 8, onTime: 2, toOutlets: 0, waiting: [{ date: friday, quantity: 5 }] });
  });

  it('gives up the orders that cannot wait for the next planned date', () => {
    const waiting = [{ date: thursday, quantity: 6 }];
    const day = dayAtPlant(friday, monday)({ ...quiet, waiting, maxDelayDays: 3, produced: 1, demand: 7 });

    expect(day).toMatchObject({ delivered: 1, unmet: 5, backlog: 7 });
  });
});

it('changes over only to a batch that its machine did not run last', () => {
  const batches = [
    { id: 'a', rates: { P: 1.5 }, mounted: true },
    { id: 'b', rates: { P: 2 } },
    { id: 'c', rates: { P: 9 }, machine: 'other' },
  ];
  const runs = [2, 3, 0].map((runTime, at) => ({ batchId: batches[at]!.id, runTime }));

  expect(dayOnMachines(batches, mountedAtStart(batches), runs)).toEqual({
    runs: [
      { batchId: 'a', runTime: 2, changeover: false },
      { batchId: 'b', runTime: 3, changeover: true },
    ],
    mounted: new Map([['', 'b']]),
    produced: new Map([['P', 9000]]),
  });
});
