import { readBatchesSheet } from '../../../src/spreadsheets';
import { csv, refusalOf, workbook } from './files';

const BATCHES = [
  { id: 'bags', machine: 'E1', changeoverTime: 2, mounted: true, rates: { S: 60, L: 40.5 } },
  { id: 'film', machine: 'E1', changeoverTime: 3, minRunTime: 4, rates: { S: 30, F: 70 } },
];
const ROWS = ['bags;E1;2;;x;60;40,5;', 'film;E1;3;4;;30;0;70'];

describe.each([undefined, ['S', 'L', 'F']])("with the line's products %j", (knownProducts) => {
  const read = async (...lines: string[]) => (await readBatchesSheet(csv(...lines), { knownProducts })).batches;

  it.each([
    'id;machine;changeoverTime;minRunTime;mounted',
    'Batch \\ Product;Machine;Changeover (h);Min run;Mounted',
    'Molde;Máquina;Tempo de troca;Tempo mínimo;Montado',
    'Receta;Línea;Tiempo de cambio;Corrida mínima;Montado',
    'Werkzeug;Maschine;Rüstzeit;Mindestlaufzeit;Gerüstet',
    'Moule;Ligne;Temps de changement;Durée minimale;Monté',
  ])('reads batches down under %s', async (header) => {
    expect(await read('Rates per hour', `${header};S;L;F`, ...ROWS, 'Source: planning')).toEqual(BATCHES);
  });

  it('reads batches across', async () => {
    const fields = ['Machine;E1;E1', 'Setup;2;3', 'Minimum run;;4', 'Mounted;yes;'];

    expect(await read('Product;bags;film', ...fields, 'S;60;30', 'L;40,5;-', 'F;;70', 'Total;100,5;100')).toEqual(
      BATCHES,
    );
  });

  it('reads a row for each batch and product', async () => {
    const rows = ['bags;E1;2;;1;S;60', ';;;;;L;40,5', 'film;E1;3;4;;S;30', 'film;E1;3;4;;F;70'];

    expect(await read('Batch;Machine;Changeover;Min run;Mounted;Product;Units per hour', ...rows)).toEqual(BATCHES);
  });

  it('reads a grid with an empty corner, and names the columns that it passes over', async () => {
    const sheet = await readBatchesSheet(csv(',S,Notes,Total', 'bags,60,new,60'), { knownProducts });

    expect(sheet).toMatchObject({
      batches: [{ id: 'bags', rates: { S: 60 } }],
      skipped: ['column C ("Notes")', 'column D ("Total")'],
    });
  });

  it.each([
    [['Batch,S', 'a,1', 'a,2'], /^row 3, column A: "a" is the batch of row 2/],
    [['Batch,S,S', 'a,1,2'], /^row 2, column C: .*rate for "S" in row 2, column B too/],
    [['Batch,S', 'a,1', 'b,0'], /^row 3, column A: .*no rate above 0/],
    [['Batch,S', 'a,1', ',2'], /^row 3, column A: the batch is missing/],
    [['Batch,S', 'a,-1'], /^row 2, column B: .*negative/],
    [['Batch,S', 'a,1', 'b,fast'], /^row 3, column B: "fast" is not a number/],
    [['Batch,S,,L', 'a,1,2,3'], /^row 2, column C: .*no header/],
    [['Batch;S', 'a;1,375'], /--decimal/],
    [['Batch,Changeover,S', 'a,0.5,1'], /^row 2, column B: .*whole number/],
    [['Batch,Mounted,S', 'a,maybe,1'], /neither yes nor no/],
    [['Batch,Machine,Product,Rate', 'a,E1,S,1', 'a,E2,L,1'], /^row 3, column B: "E2" differs from "E1"/],
    [['Batch,S', ...Array.from({ length: 501 }, (_, at) => `b${at},1`)], /limit of 500 batches/],
    [['Batch,S'], /no table of batches/],
  ])('refuses %j', async (lines, message) => {
    expect(await refusalOf(read(...lines))).toMatch(message);
  });
});

it('refuses a rate for a product that the line does not have', async () => {
  const reading = readBatchesSheet(csv('Batch,S,l', 'a,1,2'), { knownProducts: ['S', 'L'] });

  expect(await refusalOf(reading)).toBe('row 1, column C: "l" is not one of the products');
});

it('finds its sheet beside those of products and demand, and keeps any id as text', async () => {
  const file = workbook([
    {
      name: 'A',
      rows: [
        ['Product', 'Outlet limit', 'Stock limit'],
        ['007', 1, 2],
      ],
    },
    {
      name: 'B',
      rows: [
        ['Mould', '007', '__proto__'],
        ['M1', 5, 6],
      ],
    },
  ]);

  const [{ rates }] = (await readBatchesSheet(file)).batches;

  expect(Object.entries(rates)).toEqual([
    ['007', 5],
    ['__proto__', 6],
  ]);
});

it("does not take a mould's cavities or cycle time for products", async () => {
  expect(await readBatchesSheet(csv('Werkzeug;Kavitäten;Cycle time (s);S', 'W1;4;12;120'))).toMatchObject({
    batches: [{ id: 'W1', rates: { S: 120 } }],
    skipped: ['column B ("Kavitäten")', 'column C ("Cycle time (s)")'],
  });
});
