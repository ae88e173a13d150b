import { readDemandFile, readProductsFile } from '../../../src/spreadsheets';
import { csv, demandIn, refusalOf } from './files';

const ACROSS = ['Product,2027-01-04,2027-01-05', 'P1,1,2', 'P2,3,4'];
const DEMAND = { '2027-01-04': { P1: 1, P2: 3 }, '2027-01-05': { P1: 2, P2: 4 } };

describe('rows that are no products', () => {
  it.each([
    ['a code fence', ['```csv', ...ACROSS, '```']],
    ['a rule and a count of rows', [ACROSS[0], '-------,----------,----------', ...ACROSS.slice(1), '(2 rows)']],
    ['an average', [...ACROSS, 'Average,2,3']],
    [
      'the frame of a pivot table',
      [
        'Sum of Qty,Column Labels,',
        'Row Labels,2027-01-04,2027-01-05',
        ...ACROSS.slice(1),
        '(blank),,',
        'Grand Total,4,6',
      ],
    ],
  ])('passes over %s', async (_, lines) => {
    expect(await demandIn(csv(...lines))).toEqual(DEMAND);
  });

  it("tells a heading from a product with no demand by the line's products", async () => {
    const file = csv(ACROSS[0], 'Bags,,', 'P1,1,2', 'P2,,');

    const { days, understood } = await readDemandFile(file, { knownProducts: ['P1', 'P2'] });

    expect(days[0].demand).toEqual({ P1: 1, P2: 0 });
    expect(understood.skipped).toEqual(['row 2 ("Bags"): no demand in it']);
  });

  it('passes over a code fence around products', async () => {
    const file = csv('```', 'Product,Rate,Outlet limit,Stock limit', 'P1,1,2,3', '```');

    expect(await readProductsFile(file)).toEqual([{ id: 'P1', rate: 1, outletLimit: 2, stockLimit: 3 }]);
  });
});

describe('columns that resemble the demand', () => {
  it.each(['Qty delivered,Ordered', 'Stock quantity,Forecast', 'Amount (EUR),Units', 'Lagermenge,Bestellmenge'])(
    'takes the second of %s',
    async (headers) => {
      expect(await demandIn(csv(`Date,Product,${headers}`, '2027-01-04,P1,9,5'))).toEqual({ '2027-01-04': { P1: 5 } });
    },
  );

  it('does not take money for the quantity', async () => {
    const file = csv('Date,Product,Amount ($),Sales', '2027-01-04,P1,9,5');

    expect(await refusalOf(demandIn(file))).toContain('--quantity-column');
  });

  it('takes CW-100 for a product, and CW for the week', async () => {
    const file = csv('Date,CW,CW-100,P1', '2027-01-04,1,9,5');

    expect(await demandIn(file)).toEqual({ '2027-01-04': { 'CW-100': 9, P1: 5 } });
  });

  it.each(['Packaging', 'Embalagem', 'Gebinde'])(
    'says so when it adds up a product in two kinds of %s',
    async (header) => {
      const file = csv(`Date,Product,Qty,${header}`, '2027-01-04,P1,5,Drum', '2027-01-04,P1,7,Tote');

      expect((await readDemandFile(file)).understood.notes.join()).toMatch(
        /several values \("Drum", "Tote"\).*\(5; 7\)/,
      );
    },
  );

  it.each([
    ['Delivery date', ['2027-01-08', '2027-01-09'], /column A \("Date"\) was not read.*--date-column/],
    ['Open qty', [1, 2], /column C \("Qty"\) was not read.*--quantity-column/],
    ['Status', ['open', 'blocked'], /several values \("open", "blocked"\), and the rows of all were counted/],
    ['Unit', ['kg', 't'], /several values \("kg", "t"\)/],
    ['Unit', ['kg', 'kg'], /^$/],
    ['Line', [10, 20], /^$/],
    ['Customer', ['Acme', 'Silva'], /^$/],
  ])('with a column %s of %j, notes %s', async (header, [first, second], note) => {
    const file = csv(`Date,Product,Qty,${header}`, `2027-01-04,P1,5,${first}`, `2027-01-04,P2,7,${second}`);

    expect((await readDemandFile(file)).understood.notes.join()).toMatch(note);
  });

  it('notes a quantity in thousands', async () => {
    const { understood } = await readDemandFile(csv("Date,Product,Qty ('000)", '2027-01-04,P1,5'));

    expect(understood.notes).toEqual([expect.stringContaining('may count in thousands')]);
  });
});

it('names the cell when the only product has no number', async () => {
  expect(await refusalOf(demandIn(csv('Date,P1', '2027-01-04,5%')))).toBe('row 2, column B: "5%" is not a number');
});

it('drops invisible marks around a cell', async () => {
  const file = csv('Date,Product,Qty', '\u200e2027-01-04,P1\u200b,\u202a5\u202c');

  expect(await demandIn(file)).toEqual({ '2027-01-04': { P1: 5 } });
});
