import { addDays } from '../../../src/input/dates';
import { raw, readExport, refusalOf, STYLE, workbook } from './files';

const spanOf = ({ understood }: Awaited<ReturnType<typeof readExport>>) =>
  `${understood.firstDate} ${understood.lastDate}`;
const quantitiesOf = ({ days }: Awaited<ReturnType<typeof readExport>>) => days.map(({ demand }) => demand.P1);
const layouts = (label: string, header = 'Period') => [
  [`Product;${label}`, 'P1;70'],
  [`${header};Product;Qty`, `${label};P1;70`],
  [`${header};P1`, `${label};70`],
];

it.each([
  ...[
    '2027-W02',
    '2027W02',
    'W02 2027',
    'W 02.2027',
    'Wk2-27',
    'Week 2, 2027',
    'CW02/2027',
    'Week of 2027-01-11',
    'w/c 11 Jan 2027',
  ],
  ...[
    'Week ending 17 Jan 2027',
    'Semana 2/2027',
    'Sem. 02 de 2027',
    'KW 02/2027',
    '2. KW 2027',
    '2027 KW2',
    'S02 2027',
    'Semaine 2 2027',
  ],
])('spreads the week %s', async (week) => {
  for (const file of layouts(week)) {
    const read = await readExport(file);

    expect(spanOf(read)).toBe('2027-01-11 2027-01-17');
    expect(quantitiesOf(read)).toEqual(Array(7).fill(10));
    expect(read.said).toContain('each week was spread');
  }
});

it.each([
  ...[
    'Feb 2027',
    'Feb-27',
    'February 2027',
    '2027 Feb',
    '2027-02',
    '02/2027',
    '02.2027',
    '202702',
    'M 02.2027',
    '2027M02',
  ],
  ...['fev/27', 'fevereiro de 2027', 'Febrero 2027', 'Februar 2027', 'févr.-27'],
])('spreads the month %s', async (month) => {
  for (const file of layouts(month, 'Month')) expect(spanOf(await readExport(file))).toBe('2027-02-01 2027-02-28');
});

it.each([
  [['Week;Item;Qty', '202702;P1;7'], {}, '2027-01-11 2027-01-17'],
  [['Item;02.2027;14.2027', 'P1;7;7'], {}, '2027-01-11 2027-04-11'],
  [['Item;2027-02', 'P1;7'], { spread: 'week' }, '2027-01-11 2027-01-17'],
  [['Item;2026-W53;2027-W01', 'P1;7;7'], {}, '2026-12-28 2027-01-10'],
  [['Item;KW 53;KW 1', 'P1;7;7'], { year: '2026' }, '2026-12-28 2027-01-10'],
  [['Item;Dez;Jan', 'P1;7;7'], { year: '2026' }, '2026-12-01 2027-01-31'],
  [[';2026;2027', 'Item;Dec;Jan', 'P1;7;7'], {}, '2026-12-01 2027-01-31'],
  [['Jahr;KW;Artikel;Menge', '2027;2;P1;7'], {}, '2027-01-11 2027-01-17'],
  [['Mes;Producto;Cantidad', 'diciembre;P1;7', 'enero;P1;7'], { year: '2026' }, '2026-12-01 2027-01-31'],
  [['Order date;Delivery week;Item;Qty', '2026-12-01;2027-W02;P1;7'], {}, '2027-01-11 2027-01-17'],
  [['Week;Date;Item;Qty', '2027-W02;2027-01-12;P1;7'], {}, '2027-01-12 2027-01-12'],
  [['Lieferdatum;Material;Menge', '2027-01-05;P1;1', 'W 02.2027;P1;7'], {}, '2027-01-05 2027-01-17'],
  [['Date;Item;Qty', '2027-01-15;P1;31'], { spread: 'month' }, '2027-01-15 2027-02-14'],
  [['Date;Item;Qty', '2027-01-03T23:30:00Z;P1;1'], { timeZone: 'Europe/Berlin' }, '2027-01-04 2027-01-04'],
  [['Date;Item;Qty', '2027-01-04 01:00:00 +0100;P1;1'], { timeZone: 'America/Recife' }, '2027-01-03 2027-01-03'],
])('reads %j with %j', async (file, options, span) => {
  expect(spanOf(await readExport(file, options))).toBe(span);
});

it.each([
  [['Item;W1;W2', 'P1;7;7'], /^row 1: .*no year.*--year/],
  [['Item;Jan 25;Jan 26;Jan 27', 'P1;1;2;3'], /"Jan 26" may be a day or a month/],
  [['Item;2027-W52;2027-W53', 'P1;7;7'], /^row 1, column C: "2027-W53" is not a date/],
  [['Item;2027-W01;KW 1/2027', 'P1;7;7'], /heads column B too/],
  [['Date;Item;Qty', '2027-01-03T23:30:00Z;P1;1'], /--time-zone/],
])('refuses %j', async (file, message) => {
  expect(await refusalOf(readExport(file))).toMatch(message);
});

it('spreads dates that a workbook shows as months', async () => {
  const rows = [
    ['Item', raw(STYLE.month, '<v>46419</v>')],
    ['P1', 56],
  ];

  expect(quantitiesOf(await readExport(workbook([{ rows }])))).toEqual(Array(28).fill(2));
});

it("spreads a product's sum in whole units where it is whole, and loses nothing", async () => {
  const week = (...quantities: number[]) => [
    'Date,Item,Qty',
    ...quantities.map((quantity) => `2027-01-04,P1,${quantity}`),
  ];
  const spread = async (...quantities: number[]) =>
    quantitiesOf(await readExport(week(...quantities), { spread: 'week' }));

  expect(await spread(10)).toEqual([2, 1, 2, 1, 2, 1, 1]);
  expect(await spread(1, 1, 1, 1, 1, 1, 1)).toEqual([1, 1, 1, 1, 1, 1, 1]);
  expect(await spread(0.5)).toEqual([0.072, 0.071, 0.072, 0.071, 0.072, 0.071, 0.071]);
});

it.each([
  [['Item,2027-01-04,2027-01-11,2027-01-25', 'P1,7,7,7'], /--spread week/],
  [['Date,P1', '2027-01-01,7', '2027-02-01,7'], /--spread month/],
  [['Week starting,Item,Qty', '2027-01-04,P1,7'], /--spread week/],
  [['Item,2027-01-04,2027-01-05,2027-01-11', 'P1,7,7,7'], /^$/],
])('notes of %j: %s', async (file, note) => {
  expect((await readExport(file)).said).toMatch(note);
});

it('tells a week that sums its days from one that goes on from them', async () => {
  const header = 'Item,2027-01-04,2027-01-05,2027-W01,2027-W02';

  const [summed, rest] = [await readExport([header, 'P1,1,2,3,7']), await readExport([header, 'P1,1,2,50,7'])];

  expect(quantitiesOf(summed)).toEqual([1, 2, ...Array(7).fill(1)]);
  expect(summed.said).toContain('("2027-W01"): a total');
  expect(quantitiesOf(rest)).toEqual([1, 2, ...Array(5).fill(10), ...Array(7).fill(1)]);
  expect(rest.said).toContain('its 5 days that have no column');
});

it.each(['Past due', 'Overdue', '< 2027-01-04', 'Atrasado', 'Vencido', 'Rückstand', 'Retard', 'Later'])(
  'says how much stands under %s',
  async (header) => {
    const { demand, understood } = await readExport([`Item,${header},2027-01-04`, 'P1,900,5', 'P2,400,']);

    expect(demand).toBe('04 P1 5');
    expect(understood.leftOut).toMatchObject([{ quantity: 1300, reason: expect.stringContaining(header) }]);
  },
);

describe('more dates than the limit', () => {
  const history = Array.from({ length: 500 }, (_, day) => addDays('2027-01-05', -day));
  const list = ['Date,Item,Qty', ...history.map((date) => `${date},P1,${date < '2026' ? -1 : 1}`)];
  const grid = [`Item,${history.join()}`, `P1,${history.map(() => 1).join()}`];

  it.each([[list], [grid]])('lose their history, whatever faults it has', async (file) => {
    const { demand, said } = await readExport(file, { firstOpenDay: '2027-01-04' });

    expect(demand).toBe('04 P1 1, 05 P1 1');
    expect(said).toMatch(/a quantity of \d+ in row .*: history before 2027-01-04/);
  });

  it('are refused where that is not enough, until --from or --to says which count', async () => {
    expect(await refusalOf(readExport(grid, { firstOpenDay: '2025-01-01' }))).toMatch(
      /limit of 366 days.*--from.*--to/,
    );
    expect((await readExport(grid, { from: '2027-01-03', to: '2027-01-04' })).demand).toBe('03 P1 1, 04 P1 1');
  });

  it('lose the far end of a forecast by months', async () => {
    const months = Array.from({ length: 18 }, (_, at) => `${2027 + Math.floor(at / 12)}-${(at % 12) + 1}`);

    const read = await readExport([`Item,${months.join()}`, `P1,${months.map(() => 31).join()}`], {
      firstOpenDay: '2027-01-01',
    });

    expect(spanOf(read)).toBe('2027-01-01 2028-01-01');
    expect(read.understood.leftOut).toMatchObject([{ quantity: 6 * 31 - 1 }]);
  });
});
