import { readFileSync } from 'node:fs';
import { LIMITS } from '../../src/input/limits';
import { XLSX_TYPE } from '../../src/platform/http/upload';
import { readSheets } from '../../src/spreadsheets/files/xlsx';
import type { Line } from '../support/api';
import { example } from '../support/command';
import { monday, paperDemand, tuesday, twoProducts } from '../support/lines';
import { usePlant } from '../support/plant';
import { csv, workbook } from '../unit/spreadsheets/files';

const plant = usePlant();
const upload = (line: Line, body: unknown, query = '', headers?: Record<string, string>) =>
  plant.send('POST', `${line.path}/demand${query}`, body, headers);

async function lineWithDemand(settings = {}) {
  const line = await plant.line({ ...twoProducts, ...settings });
  await line.sendDemand(paperDemand);
  return line;
}

const form = (file: Buffer, boundary = '----FormBoundary7MA4YWxk') => ({
  type: `multipart/form-data; boundary=${boundary}`,
  body: Buffer.concat([
    Buffer.from(`--${boundary}\r\nContent-Disposition: form-data; name="file"; filename="orders"\r\n\r\n`),
    file,
    Buffer.from(`\r\n--${boundary}--\r\n`),
  ]),
});

describe('a file of demand', () => {
  const text = csv('Date,P1', `${monday},42`);
  const rows = [
    ['Product', monday],
    ['P1', 42],
  ];
  const book = workbook([{ rows }]);

  it.each<[string, { type?: string; body: Buffer }]>([
    ['CSV', { type: 'text/csv; charset=utf-8', body: text }],
    ['CSV from a browser on Windows', { type: 'application/vnd.ms-excel', body: text }],
    ['CSV from curl --data-binary', { type: 'application/x-www-form-urlencoded', body: text }],
    ['UTF-16 text', { type: 'text/plain', body: Buffer.from(`\ufeff${text}`, 'utf16le') }],
    ['CSV in a form whose boundary spells json', form(text, '----FormBoundary7jsonWxk')],
    ['a workbook', { type: XLSX_TYPE, body: book }],
    ['a workbook with no type', { body: book }],
    ['a workbook in a form', form(book)],
  ])('as %s changes only the products and dates that it names', async (_, { type, body }) => {
    const line = await lineWithDemand();

    const answer = await upload(line, body, '', type ? { 'content-type': type } : {});

    expect(answer).toMatchObject({ status: 202, body: { changedDates: [monday], understood: { total: 42 } } });
    expect(await line.demandOn(monday)).toEqual({ P1: 42, P2: 500 });
    expect(await line.demandOn(tuesday)).toEqual({ P1: 500, P2: 500 });
  });

  it('clears the other products of its dates with mode=replace, and is planned', async () => {
    const line = await lineWithDemand();

    await upload(line, text, '?mode=replace');

    expect(await line.demandOn(monday)).toEqual({ P1: 42 });
    expect((await line.planned()).plan.totalDelivered).toBe(1042);
  });

  it('shows in a dry run what it would overwrite, and stores nothing', async () => {
    const line = await lineWithDemand();

    const { status, body } = await upload(line, csv('Date,P1,P9', `${monday},42,1`), '?dryRun&mode=replace');

    expect(status).toBe(200);
    expect(body.understood).toMatchObject({ layout: 'dates-down', total: 43, unknownProducts: ['P9'] });
    expect(body.overwrites).toEqual([
      { date: monday, productId: 'P1', from: 1000, to: 42 },
      { date: monday, productId: 'P2', from: 500, to: null },
    ]);
    expect((await upload(line, text, '?dryrun=true')).status).toBe(400);
    expect(await line.demandOn(monday)).toEqual({ P1: 1000, P2: 500 });
  });

  it('shows the stored demand that a full export does not name, and clears it as a snapshot', async () => {
    const line = await lineWithDemand();
    const file = csv('Due;Item;Qty;Plant', `${tuesday};P1;1000;North`, `${tuesday};P1;7;South`, ';P2;5;North');
    const choices = '?where=Plant%3DNorth&skip=undated';

    expect((await upload(line, file, `${choices}&dryRun`)).body).toMatchObject({
      unnamedCount: 3,
      unnamedQuantity: 2000,
    });
    const { body } = await upload(line, file, `${choices}&mode=snapshot`);

    expect(body.understood.leftOut).toMatchObject([
      { quantity: 7, rows: [3] },
      { quantity: 5, rows: [4] },
    ]);
    expect([await line.demandOn(monday), await line.demandOn(tuesday)]).toEqual([{}, { P1: 1000 }]);
  });

  it('takes from the query what it cannot decide', async () => {
    const line = await plant.line(twoProducts);
    const file = csv('Wann;Was;Wieviel', '04/01/2027;P1;1,375');
    const columns = '?productColumn=Was&quantityColumn=C';

    expect((await upload(line, file, columns)).body.detail).toContain('the query parameter dateOrder');
    expect((await upload(line, file, `${columns}&dateOrder=dmy`)).body.detail).toContain('the query parameter decimal');
    await upload(line, file, `${columns}&dateOrder=dmy&decimal=comma`);
    expect(await line.demandOn(monday)).toEqual({ P1: 1.375 });
  });

  it('is refused whole for one bad cell, which is named', async () => {
    const line = await plant.line(twoProducts);

    const { status, body } = await upload(line, csv('Date,P1', `${monday},42`, `${tuesday},#N/A`));

    expect(status).toBe(400);
    expect(body.errors).toEqual([{ field: 'row 3, column B', message: 'holds the error #N/A' }]);
    expect((await line.get('/demand')).items).toEqual([]);
  });

  it('is stored once for one Idempotency-Key', async () => {
    const line = await plant.line(twoProducts);
    const key = { 'idempotency-key': 'week-1' };
    await upload(line, text, '', key);
    await line.sendDemand({ date: monday, demand: { P1: 7 } });

    expect(await upload(line, text, '', key)).toMatchObject({ status: 202, body: { duplicate: true } });
    expect((await upload(line, csv('Date,P1', `${monday},43`), '', key)).status).toBe(422);
    expect(await line.demandOn(monday)).toEqual({ P1: 7 });
  });

  it('keeps a product named __proto__ on its way through the thread', async () => {
    const line = await plant.line(twoProducts);

    await upload(line, csv('Date,P1,__proto__', `${monday},1,2`));

    expect(Object.entries(await line.demandOn(monday))).toContainEqual(['__proto__', 2]);
  });

  it('is refused when it is empty, unpacks past the limit, or has no line', async () => {
    const line = await plant.line(twoProducts);
    const bomb = workbook([{ rows, after: ' '.repeat(LIMITS.bytes) }]);

    expect(await upload(line, undefined)).toMatchObject({ status: 400, body: { detail: 'the file is empty' } });
    expect((await upload(line, bomb)).body.detail).toContain(
      'unpacked, the workbook is larger than the limit of 32 MiB',
    );
    expect((await plant.send('POST', '/v1/lines/none/demand', text)).status).toBe(404);
  });
});

it('reads products from a file, in the shape that a line takes', async () => {
  const { products } = await plant.ok('POST', '/v1/products/read', readFileSync(example('products.csv')));
  const faulty = await plant.send('POST', '/v1/products/read', csv('Product,Rate,Outlet limit,Stock limit', 'A,0,1,1'));

  expect(products).toEqual(JSON.parse(readFileSync(example('line.json'), 'utf8')).products);
  expect(faulty).toMatchObject({ status: 400, body: { detail: 'row 2, column B: the rate must be above 0' } });
});

it('downloads a plan as CSV and as a workbook, named by the line and the version', async () => {
  const line = await lineWithDemand({ name: '=Extrusora "São João"\r\n2', timeUnit: 'h' });
  const { version, plan } = await line.planned();

  const text = await plant.send('GET', `${line.path}/plans/latest?format=csv`);
  const book = await plant.send('GET', `${line.path}/plans/${version}?format=xlsx`);

  expect(text.headers.get('content-type')).toBe('text/csv; charset=utf-8');
  expect(text.headers.get('content-disposition')).toBe(`attachment; filename="${line.id}-plan-${version}.csv"`);
  expect(text.body).toContain(`\n${monday},${plan.days[0].runTime},P1,${plan.days[0].runTime * 60},1000,0,`);
  expect(book.headers.get('content-type')).toBe(XLSX_TYPE);
  const [runTimes] = await readSheets(book.bytes);
  const cells = [...(await runTimes.read()).rows()].map((row) => [...row.cells.values()]);
  expect(cells[0]).toEqual(['=Extrusora "São João"\r\n2']);
  expect(cells.at(-1)!.slice(0, 4)).toEqual(['Total', 75, 7500, 2500]);
  expect((await plant.send('GET', `${line.path}/plans/99?format=csv`)).status).toBe(404);
});
