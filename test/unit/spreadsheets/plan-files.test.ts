import { strFromU8, unzipSync } from 'fflate';
import type { Plan } from '../../../src/model/plan.schema';
import { planToCsv, planToWorkbook } from '../../../src/spreadsheets';
import { readSheets } from '../../../src/spreadsheets/files/xlsx';

const planOf = (ids: string[]): Plan => ({
  status: 'optimal',
  totalRunTime: 3,
  totalDelivered: 0,
  totalUnmet: 0,
  totalToOutlets: 0,
  bounds: { runTime: 3, delivered: 0 },
  warnings: [{ code: 'pin-reduced', message: 'The pin does not fit', date: '2027-01-05' }],
  days: ['2027-01-04', '2027-01-05'].map((date, day) => ({
    date,
    runTime: day + 1,
    limitedBy: [{ code: 'product-room', message: `${ids[0]} has no room` }],
    products: ids.map((id) => ({
      id,
      produced: 10 * (day + 1),
      delivered: 0.1 * (day + 1),
      unmet: 0,
      toOutlets: 3,
      stock: 4,
    })),
  })),
});
const RISKY = ['=1+1', '+A', '-B', '@C', '007', 'a,"b"', '<&>'];

async function cellsOf(bytes: Uint8Array) {
  const sheets: Record<string, unknown[][]> = {};
  for (const { name, read } of await readSheets(Buffer.from(bytes)))
    sheets[name] = [...(await read()).rows()].map(({ cells }) => [...cells.values()]);
  return sheets;
}

it('writes CSV with a row for each date and product', () => {
  expect(planToCsv(planOf(['Pão']))).toBe(
    '\ufeffdate,runTime,product,produced,delivered,unmet,toOutlets,stock,limitedBy\r\n' +
      '2027-01-04,1,Pão,10,0.1,0,3,4,Pão has no room\r\n' +
      '2027-01-05,2,Pão,20,0.2,0,3,4,Pão has no room\r\n',
  );
});

it('guards the text in CSV that would run as a formula', () => {
  const text = planToCsv(planOf([...RISKY, '=a\nb']));

  for (const field of [`"'=1+1"`, `"'+A"`, `"'-B"`, `"'@C"`, '007', '"a,""b"""', `"'=a\nb"`])
    expect(text).toContain(`,${field},`);
  expect(text).toContain(`,"'=1+1 has no room"`);
});

it('writes a workbook with the run times, their reasons, and a grid for each quantity', async () => {
  const sheets = await cellsOf(
    await planToWorkbook(planOf(['P1', 'P2']), { name: 'Extruder', timeUnit: 'h', version: 7 }),
  );

  expect(Object.keys(sheets)).toEqual([
    'Run times',
    'Produced',
    'Delivered',
    'Short',
    'To outlets',
    'Stock',
    'Warnings',
  ]);
  expect(sheets['Run times']).toEqual([
    ['Extruder'],
    ['Version 7. 2027-01-04 to 2027-01-05. Optimal: no plan does better. See the sheet Warnings.'],
    ['Date', 'Run time (h)', 'Produced', 'Delivered', 'Short', 'To outlets', 'Stock', 'Why not longer'],
    ['2027-01-04', 1, 20, 0.2, 0, 6, 8, 'P1 has no room'],
    ['2027-01-05', 2, 40, 0.4, 0, 6, 8, 'P1 has no room'],
    ['Total', 3, 60, 0.6, 0, 12],
  ]);
  expect(sheets.Delivered).toEqual([
    ['Product', '2027-01-04', '2027-01-05', 'Total'],
    ['P1', 0.1, 0.2, 0.3],
    ['P2', 0.1, 0.2, 0.3],
    ['Total', 0.2, 0.4, 0.6],
  ]);
  expect(sheets.Warnings[1]).toEqual(['2027-01-05', 'The pin does not fit']);
});

it('writes real dates under frozen headers, and keeps ids and names as text', async () => {
  const bytes = await planToWorkbook(planOf([...RISKY, 'bell\x07', '_x0041_']), { name: '=NOW()' });

  const sheets = await cellsOf(bytes);
  expect(sheets['Run times'][0]).toEqual(['=NOW()']);
  expect(sheets.Stock.slice(1, -1).map(([id]) => id)).toEqual([...RISKY, 'bell\x07', '_x0041_']);
  const xml = Object.entries(unzipSync(bytes)).flatMap(([path, part]) =>
    /worksheets\/\w+\.xml$/.test(path) ? [strFromU8(part)] : [],
  );
  expect(xml).toHaveLength(7);
  for (const sheet of xml) {
    expect(sheet).toContain('state="frozen"');
    expect(sheet).toContain('<v>46392</v>');
    expect(sheet).not.toMatch(/<f[ >]/);
  }
});

it('repeats the headers on every printed page', async () => {
  const parts = unzipSync(await planToWorkbook(planOf(['P1'])));

  expect(strFromU8(parts['xl/workbook.xml'])).toContain(`localSheetId="4">'To outlets'!$A:$A,'To outlets'!$1:$1<`);
});

it('writes a plan that has no days', async () => {
  const sheets = await cellsOf(await planToWorkbook({ ...planOf([]), days: [], totalRunTime: 0 }));

  expect(sheets.Stock).toEqual([['Product'], ['Total']]);
});

describe("a shop's plan", () => {
  const plan = planOf(['P1', 'P2']);
  plan.days[0].runs = [
    { batchId: '=bags', runTime: 10, changeover: false },
    { batchId: 'film', runTime: 4, changeover: true },
  ];
  plan.days[1].runs = [];
  plan.days[0].products[1].backlog = 80;
  plan.days[1].products[0].received = 200;

  it('has its runs, receipts and backlog in the last columns of CSV', () => {
    const rows = planToCsv(plan).trim().split('\r\n');

    expect(rows.map((row) => row.split(',').slice(8).join())).toEqual([
      'limitedBy,received,backlog,runs',
      `P1 has no room,0,0,"'=bags: 10; film: 4 after a changeover"`,
      ',0,80,',
      'P1 has no room,200,0,',
      ',0,0,',
    ]);
  });

  it('has a sheet for each of them', async () => {
    const sheets = await cellsOf(await planToWorkbook(plan, { timeUnit: 'h' }));

    expect(sheets.Runs).toEqual([
      ['Date', 'Batch', 'Changeover first', 'Run time (h)'],
      ['2027-01-04', '=bags', 10],
      ['2027-01-04', 'film', 'Yes', 4],
    ]);
    expect(sheets.Backlog.slice(1)).toEqual([
      ['P1', 0, 0],
      ['P2', 80, 0],
      ['Total', 80, 0],
    ]);
    expect(sheets.Received.slice(1)).toEqual([
      ['P1', 0, 200, 200],
      ['P2', 0, 0, 0],
      ['Total', 0, 200, 200],
    ]);
  });
});

it('writes every product of a grid that is packed in several pieces', async () => {
  const ids = Array.from({ length: 3000 }, (_, at) => `P${at}`);
  const [, produced] = await readSheets(Buffer.from(await planToWorkbook(planOf(ids))));

  const rows = [...(await produced.read()).rows(1)].map(({ number, cells }) => [number, ...cells.values()]);

  expect(rows).toEqual([...ids.map((id, at) => [at + 2, id, 10, 20, 30]), [3002, 'Total', 30_000, 60_000, 90_000]]);
});
