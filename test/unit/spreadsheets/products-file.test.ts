import { readProductsFile, readProductsSheet } from '../../../src/spreadsheets';
import { csv, refusalOf } from './files';

const HEADER = 'id;rate;outletLimit;stockLimit;openingStock';

it.each([
  HEADER,
  HEADER.toUpperCase(),
  'PRODUCT;Rate (kg/h);Outlet limit;Max stock;Initial stock',
  'Produto;Taxa de produção;Limite das lojas;Limite de estoque;Estoque inicial',
  'Producto;Tasa;Límite de tiendas;Límite de inventario;Inventario inicial',
  'Artikel;Leistung;Outlet-Limit;Lagerkapazität;Anfangsbestand',
  'Produit;Cadence;Limite magasins;Limite de stock;Stock initial',
])('reads products under %s', async (header) => {
  const file = csv(
    'Line 1',
    header,
    '007;1,5;1.200;0;',
    '',
    'P2;40;600;2.000;12',
    'Total;;1.800;2.000;12',
    'Source: ERP',
  );

  expect(await readProductsFile(file)).toEqual([
    { id: '007', rate: 1.5, outletLimit: 1200, stockLimit: 0 },
    { id: 'P2', rate: 40, outletLimit: 600, stockLimit: 2000, openingStock: 12 },
  ]);
});

it.each([
  [[HEADER, 'P1;0;1;1;'], /^row 2, column B: the rate must be above 0/],
  [[HEADER, 'P1;1;;1;'], /^row 2, column C: the outlet limit is missing/],
  [[HEADER, 'P1;1;1;1;', 'P2;;;;'], /^row 3, column B: the rate is missing/],
  [[HEADER, ';1;1;1;'], /^row 2, column A: the product is missing/],
  [[HEADER, 'P1;1;1;-1;'], /^row 2, column D: .*negative/],
  [[HEADER, 'P1;1,375;1;1;'], /--decimal/],
  [[HEADER, 'P1;1;1;1;', 'P1;2;2;2;'], /^row 3, column A: "P1" is the product of row 2 too/],
  [[HEADER], /no product below the header/],
  [['id;rate;outlet limit;stock', 'P1;1;1;1'], /"stock limit"/],
  [['id;Puncture rate;outlet limit;stock limit', 'P1;0.02;1;1'], /^row 1, column B: .* may be a share/],
  [['Article;Taux de casse;Limite magasin;Stock maxi', 'P1;2;1;1'], /head one column "rate"/],
  [['date;product;quantity', '2027-01-04;P1;1'], /no table of products/],
])('refuses %j', async (lines, message) => {
  expect(await refusalOf(readProductsFile(csv(...lines)))).toMatch(message);
});

const withColumn = (header: string, cell: string | number) =>
  csv(`Product;Rate;Outlet limit;Stock limit;${header}`, `P1;1;2;3;${cell}`);
const P1 = { id: 'P1', rate: 1, outletLimit: 2, stockLimit: 3 };

it.each([
  ...[
    'Quantity On Hand',
    'On-hand qty',
    'In stock',
    'Stock qty',
    'Unrestricted',
    'Available stock',
    'Beginning inventory',
  ],
  ...[
    'Saldo atual',
    'Qtd. em estoque',
    'Cantidad a mano',
    'Existencias actuales',
    'Vorrätige Menge',
    'Istbestand',
    'Quantité en stock',
  ],
])('takes %s for the opening stock', async (header) => {
  expect(await readProductsFile(withColumn(header, 400))).toEqual([{ ...P1, openingStock: 400 }]);
});

it.each([
  ...[
    'Scrap rate',
    'Fill rate',
    'Tax rate',
    'Hourly rate',
    'Cost per hour',
    'Taxa de refugo',
    'Tasa de merma',
    'Taux de rebut',
  ],
  ...['Stock value', 'On hand value', 'Stock unit', 'Min stock', 'Days on hand', 'Mindestbestand', 'Setup min'],
])('passes over %s, and says so', async (header) => {
  expect(await readProductsSheet(withColumn(header, 4))).toMatchObject({
    products: [P1],
    skipped: [`column E ("${header}")`],
  });
  expect(Object.keys((await readProductsFile(withColumn(header, 4)))[0])).toEqual(Object.keys(P1));
});

it.each([
  'Units per hour',
  'pcs/h',
  'Throughput',
  'Peças por hora',
  'Piezas/hora',
  'Stück pro Stunde',
  'Pièces par heure',
])('takes %s for the rate, beside a scrap rate', async (header) => {
  expect(await readProductsFile(csv(`Product;Scrap rate;${header};Outlet limit;Stock limit`, 'P1;0.02;1;2;3'))).toEqual(
    [P1],
  );
});

it.each([
  'safetyStock;maxDelayDays;value',
  'Safety stock;Max delay (days);Unit value',
  'Estoque de segurança;Atraso máximo;Valor',
  'Stock de seguridad;Retraso máximo;Valor',
  'Sicherheitsbestand;Max. Verzug;Wert',
  'Stock de sécurité;Retard max;Valeur',
])("reads a shop's fields under %s", async (headers) => {
  expect(await readProductsFile(withColumn(headers, '300;2;1,5'))).toEqual([
    { ...P1, safetyStock: 300, maxDelayDays: 2, value: 1.5 },
  ]);
  expect(await refusalOf(readProductsFile(withColumn(headers, '300;0,5;1')))).toMatch(
    /column F: .*whole number of days/,
  );
  expect(await refusalOf(readProductsFile(withColumn(headers, '300;2;0')))).toMatch(
    /column G: the value must be above 0/,
  );
});

it('needs only the columns that its caller requires', async () => {
  const stocks = csv('Item,On hand', 'P1,5');

  expect(await readProductsSheet(withColumn('Note', 'x'), { requires: 'limits' })).toMatchObject({
    skipped: ['column B ("Rate")', 'column E ("Note")'],
  });
  expect((await readProductsSheet(stocks, { requires: 'none' })).products).toEqual([{ id: 'P1', openingStock: 5 }]);
  expect(await refusalOf(readProductsFile(stocks))).toMatch(/no table of products/);
});

it.each([
  'Item;Rework rate;Output;Outlet limit;Max stock;Qty in warehouse',
  'Produto;Taxa de retrabalho;Produtividade;Limite lojas;Estoque máximo;Estoque',
  'Artículo;Tasa de desecho;Cadencia;Límite tienda;Stock máximo;Existencias',
  'Artikel;Ausschussrate;Stück/Std.;Outlet-Limit;Höchstbestand;Lagerbestand',
  'Article;Taux de casse;Pièces/heure;Limite magasin;Stock maxi;Stock',
])('tells the rate from a loss, and the count from the limit, under %s', async (header) => {
  expect(await readProductsFile(csv(header, 'P1;2;120;300;2000;400'))).toEqual([
    { id: 'P1', rate: 120, outletLimit: 300, stockLimit: 2000, openingStock: 400 },
  ]);
});

it('asks what a bare "Stock" is where the sheet has no stock limit', async () => {
  const reading = readProductsSheet(csv('Item;Rate;Stock', 'P1;1;5'), { requires: 'none' });
  expect(await refusalOf(reading)).toMatch(/^row 1, column C: may be a count or a limit/);
});
