import { readDemandFile, understoodSchema } from '../../../src/spreadsheets';
import { csv, demandIn, refusalOf } from './files';

const TWO_DAYS = { '2027-01-04': { P1: 10, P2: 20 }, '2027-01-05': { P1: 30, P2: 0 } };
const LIST = ['2027-01-04,P1,10', '2027-01-04,P2,20', '2027-01-05,P1,30', '2027-01-05,P2,'];
const DOWN = ['2027-01-04,10,20', '2027-01-05,30,'];
const ACROSS = ['P1,10,30', 'P2,20,'];

describe.each([undefined, ['P1', 'P2']])("with the line's products %j", (knownProducts) => {
  it.each([
    ['a list', ['date,product,quantity', ...LIST]],
    ['Portuguese headers', ['DATA,Código do Produto,Qtde', ...LIST]],
    ['Spanish headers', ['Fecha de entrega,Artículo,Cantidad (kg)', ...LIST]],
    ['German headers', ['Lieferdatum,Art.-Nr.,Bestellmenge', ...LIST]],
    ['French headers', ['Jour,Référence,Qté', ...LIST]],
    ['headers from a program', ['order_date,productId,Demand', ...LIST]],
    ['dates down', ['Date,P1,P2', ...DOWN]],
    ['dates down with an empty corner', [',P1,P2', ...DOWN]],
    ["a pivot table's corner", ['Sum of Qty,Column Labels', 'Row Labels,P1,P2', ...DOWN, 'Grand Total,40,20']],
    ['dates across', ['Product,2027-01-04,2027-01-05', ...ACROSS]],
    ['dates across with an empty corner', [',2027-01-04,2027-01-05', ...ACROSS]],
    ['a transposed export, with Date in its corner', ['Date,2027-01-04,2027-01-05', ...ACROSS]],
    ['serials across', ['Product,46391,46392', ...ACROSS]],
    ['a title with a date', ['Date:,2026-12-30', 'Line,3', '', 'Date,P1,P2', ...DOWN]],
    ['a title with a period', ['From,2027-01-04,To,2027-01-05', 'Date,Product,Qty', ...LIST]],
    ['a title over dates across', ['Printed,2026-12-30', 'Product,2027-01-04,2027-01-05', ...ACROSS]],
    ['a title that names a product column', ['Product:,all,Date:,2026-12-30', 'Date,P1,P2', ...DOWN]],
    ['a row of units', ['Date,P1,P2', ',kg,kg', ...DOWN]],
    ['a row of units with dashes', ['Date,Product,Qty', ',-,-', ...LIST]],
    ['a row of weekdays', ['Product,2027-01-04,2027-01-05', ',Mon,Tue', ...ACROSS]],
    ['a repeated header', ['date,product,qty', ...LIST.slice(0, 2), 'date,product,qty', ...LIST.slice(2)]],
    ['a footnote', ['Date,P1,P2', ...DOWN, '', 'Source: ERP', 'Page 1 of 1', 'Printed 2026-12-30 by Ana']],
    ['a footnote under dates across', ['Product,2027-01-04,2027-01-05', ...ACROSS, 'Source: ERP']],
    ['subtotals', ['date,product,qty', ...LIST, '2027-01-05,Total,30', ',P1 Total,40', '2027-01-05 Total,,30']],
    [
      'other columns',
      ['Week,Day,Date,P1,Notes,P2,Total', '1,Mon,2027-01-04,10,rush,20,30', '1,Tue,2027-01-05,30,,,30'],
    ],
    ['an index column', [',Date,P1,P2', '0,2027-01-04,10,20', '1,2027-01-05,30,']],
    [
      'a description and totals',
      [
        'SKU,Description,2027-01-04,2027-01-05,Week 1,Summe',
        'P1,Bag,10,30,40,40',
        'P2,Box,20,,20,20',
        'Gesamt,,30,30,60,60',
      ],
    ],
  ])('reads %s', async (_, lines) => {
    expect(await demandIn(csv(...lines), { knownProducts })).toEqual(TWO_DAYS);
  });

  it.each([
    ['no header', LIST, /has no table of demand/],
    ['no header in a grid', DOWN, /has no table of demand/],
    ['only a header', ['date,product,quantity'], /no demand below the header in row 1/],
    ['nothing', [' ', ',,'], /the file is empty/],
    ['unknown headers', ['When,What,How many', ...LIST], /--quantity-column.*quantityColumn/],
    ['no products', ['Date,Quantity', '2027-01-04,10'], /--product-column.*productColumn/],
    [
      'two dates',
      ['Requested date,Promised date,Item,Qty', '2027-01-02,2027-01-04,P1,1'],
      /column A.*and column B.*--date-column/,
    ],
    ['two quantities', ['Date,Item,Qty ordered,Qty confirmed', '2027-01-04,P1,2,1'], /--quantity-column/],
    ['a row with no date', ['Date,P1,P2', ...DOWN, ',45,20'], /^row 4, column A: the date is missing/],
    [
      'a row with no product',
      ['date,product,qty', '2027-01-04,P1,1', '2027-01-04,,5'],
      /^row 3, column B: the product/,
    ],
    ['a product twice', ['Date,P1,P1', ...DOWN], /^row 1, column C: "P1" heads column B too/],
    ['numbers with no header', ['Date,P1,,P2', '2027-01-04,1,2,3'], /^row 2, column C: .*no header/],
    ['a mistyped date across', ['Product,2027-01-04,2027-01-O5', ...ACROSS], /^row 1, column C: .*not a date/],
    ['a mistyped date down', ['Date,P1,P2', ...DOWN, 'tomorrow,1,2'], /^row 4, column A: .*not a date/],
    ['a second table', ['Item,46391,46392', ...ACROSS, 'Item,46398,46399', ...ACROSS], /^row 4.*second table/],
    ['a second grid', ['Date,P1,P2', ...DOWN, '', 'Date,P3,P4', ...DOWN], /^row 5.*second table/],
    ['a second grid with an empty corner', [',P1,P2', ...DOWN, '', ',P2,P1', ...DOWN], /^row 5.*second table/],
    [
      'a second block of dates',
      [',2027-01-04,2027-01-05', ...ACROSS, ',2027-01-11,2027-01-12', ...ACROSS],
      /^row 4.*second table/,
    ],
    [
      'a subtotal beside a product',
      ['Date,Item,Customer,Qty', '2027-01-04,P1,A,1', '2027-01-04,P1,Total,2'],
      /^row 3, column C: .*subtotal/,
    ],
    ['two lists side by side', ['Date,Item,Qty,,Date,Item,Qty', '2027-01-04,P1,1,,2027-01-05,P1,2'], /could each hold/],
    ['two grids side by side', ['Date,P1,,Datum,P2', '2027-01-04,1,,2027-01-05,2'], /could each hold/],
    ['an unquoted decimal comma', ['date,product,qty', '2027-01-04,P1,1,5'], /^row 2: has 4 cells/],
    [
      'one before an empty note',
      ['date,product,qty,note', '2027-01-04,P1,1,5,', '2027-01-05,P1,2,'],
      /^row 2: has 5 cells/,
    ],
    ['an open quotation', ['date,product,qty', '2027-01-04,"P1,1', '2027-01-05,P1,2'], /^row 2: .*quotation mark/],
  ])('refuses a file with %s', async (_, lines, message) => {
    expect(await refusalOf(readDemandFile(csv(...lines), { knownProducts }))).toMatch(message);
  });
});

it('sums order lines, and leaves out what a list does not name', async () => {
  const file = csv('Customer,Date,Item,Qty', 'Total,2027-01-05,P2,0.1', 'B,2027-01-04,P1,5', 'C,5 Jan 2027,P2,0.2');

  expect(await demandIn(file)).toEqual({ '2027-01-04': { P1: 5 }, '2027-01-05': { P2: 0.3 } });
});

it('keeps ids as text', async () => {
  const file = csv('Date,007,7,1.50,__proto__,Total Care,45001,Product A', '2027-01-04,1,2,3,4,5,6,7');

  const { understood } = await readDemandFile(file);

  const ids = ['007', '7', '1.50', '__proto__', 'Total Care', '45001', 'Product A'];
  expect(understood.products).toEqual(ids.map((id, at) => ({ id, total: at + 1 })));
});

it("takes a word for a product when it is the line's", async () => {
  const file = csv('Date,Sum,Item,Note', '2027-01-04,1,2,3');

  expect(await demandIn(file, { knownProducts: ['Sum', 'Item', 'Note'] })).toEqual({
    '2027-01-04': { Sum: 1, Item: 2, Note: 3 },
  });
});

it("chooses the column that holds the line's ids", async () => {
  const file = csv('Date,Product,Code,Qty', '2027-01-04,Blue bag,1001,5');

  expect(await demandIn(file, { knownProducts: ['1001'] })).toEqual({ '2027-01-04': { 1001: 5 } });
});

it('takes columns by header or by letter', async () => {
  const file = csv('Made,When,What,Shipped,Asked', '2026-12-01,2027-01-04,P1,1,2');

  const demand = await demandIn(file, { dateColumn: 'when', productColumn: 'What', quantityColumn: 'E' });

  expect(demand).toEqual({ '2027-01-04': { P1: 2 } });
  expect(await refusalOf(readDemandFile(file, { dateColumn: 'Due' }))).toMatch(/--date-column.*"Due"/);
});

it('tells what it understood', async () => {
  const file = csv(
    'Orders',
    'Datum;Artikel;Menge;Kunde',
    '13.01.2027;7;1.200,5;A',
    '13.01.2027;P1;2;B',
    '13.01.2027;P1;3;C',
    'Summe;;1.205,5;',
  );

  const { understood } = await readDemandFile(file, { knownProducts: ['007', 'P1'] });

  expect(understoodSchema.parse(understood)).toEqual({
    format: 'csv',
    encoding: 'UTF-8',
    separator: ';',
    layout: 'list',
    headerRow: 2,
    columns: {
      date: { letter: 'A', header: 'Datum' },
      product: { letter: 'B', header: 'Artikel' },
      quantity: { letter: 'C', header: 'Menge' },
    },
    dateOrder: 'dmy',
    decimal: 'comma',
    firstDate: '2027-01-13',
    lastDate: '2027-01-13',
    dateCount: 1,
    rowCount: 3,
    total: 1205.5,
    products: [
      { id: '7', total: 1200.5 },
      { id: 'P1', total: 5 },
    ],
    unknownProducts: ['7'],
    skipped: ['column D ("Kunde"): not needed', 'row 1 ("Orders"): above the header', 'row 6 ("Summe"): a total'],
    notes: [expect.stringContaining('summed'), expect.stringContaining('"7" is not the line\'s "007"')],
  });
});
