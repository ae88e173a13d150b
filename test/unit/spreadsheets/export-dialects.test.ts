import { readExport, refusalOf } from './files';

it.each(['Unid. Vendidas', 'Itens vendidos', 'Absatz', 'Verkaufte Einheiten', 'Sold'])(
  'takes %s for the quantity, and not the amount',
  async (header) => {
    const { demand } = await readExport([`Date;Item;Amount;${header}`, '2027-01-04;P1;1250,5;500']);
    expect(demand).toBe('04 P1 500');
  },
);

it.each([
  'Menge;Gewicht;Restauftragsmenge',
  'Best.-Menge;Gel. Menge;Off. Menge',
  'Qtd. Vendida;Qtd. Entregue;Qtd. a Faturar',
  'Qtde Pedida;Qtde Faturada;Saldo',
  'Quantidade;Peso;Falta entregar',
  'Qty Ord;Qty Shp;Qty Bal',
  'Quantity;Delivered;ZZ_FIELD7',
])('takes what is still open among %s', async (headers) => {
  const { demand } = await readExport([`Date;Item;${headers}`, '2027-01-04;P1;500;400;100', '2027-01-05;P2;30;0;30']);
  expect(demand).toBe('04 P1 100, 05 P2 30');
});

it.each(['Fecha servicio', 'Lief.-Dat.', 'Benötigt bis', 'À livrer le', 'Data programada', 'Pickup date'])(
  'takes %s for the due date',
  async (header) => {
    expect((await readExport([`Date;Item;Qty;${header}`, '2026-12-20;P1;5;2027-01-04'])).demand).toBe('04 P1 5');
  },
);

it.each(['Σ', '(All)', 'NULL', '>>', '2 orders', 'Tagessumme', 'Cumul', 'Summe P1'])(
  'leaves out a subtotal that has %s for its order',
  async (label) => {
    const orders = ['Order;Item;Due;Qty', 'SO1;P1;2027-01-04;2', 'SO2;P1;2027-01-04;3'];
    const more = ['SO3;P1;2027-01-05;7', `${label};P1;2027-01-05;7`];
    const { demand } = await readExport([...orders, `${label};P1;2027-01-04;5`, ...more]);
    expect(demand).toBe('04 P1 5, 05 P1 7');
  },
);

it('counts an order with a filler for its number, where it is no sum', async () => {
  const { demand } = await readExport([
    'Order;Item;Due;Qty',
    'SO1;P1;2027-01-04;2',
    'SO2;P1;2027-01-04;3',
    'NULL;P1;2027-01-04;4',
  ]);
  expect(demand).toBe('04 P1 9');
});

const twoRows = (header: string, first: string, second: string) => [
  `Item;Due;Qty;${header}`,
  `P1;2027-01-04;100;${first}`,
  `P1;2027-01-04;70;${second}`,
];

it.each([
  ['Sit.', '1 - Aberto', '9 - Cancelado'],
  ['ZZ1', '1 - Open', '9 - Cancelled'],
  ['Line Stat', 'OPEN', 'CXL'],
  ['État', 'En cours', 'Abandonnée'],
  ['VoidLine', 'False', 'True'],
])('leaves out the row that %s calls off', async (...column) => {
  const { demand, said } = await readExport(twoRows(...column));
  expect(demand).toBe('04 P1 100');
  expect(said).toMatch(/70 in row 3: cancelled/);
});

it.each([
  ['Plnt', '1000', '2000', /--where "Plnt=1000"/],
  ['Ship From Org', 'M1', 'M2', /--where "Ship From Org=M1"/],
  ['Unidade Fabril', 'Recife', 'Santos', /--where "Unidade Fabril=Recife"/],
  ['ZZ1', 'Fine', 'Cancelled by phone', /--where "ZZ1=Fine"/],
  ['UoM', '', 'PAL', /"PAL" in some rows only/],
  ['Qty Cancelled', '0', '70', /holds 70, which was not taken off/],
  ['Backlog', '5', '7', /"Backlog"\): not needed/],
  ['Hinweis', '2027-01-08', '2027-01-09', /"Hinweis"\) was not read.*--date-column/],
])('counts both rows, and points to the column %s', async (header, first, second, note) => {
  const { demand, said } = await readExport(twoRows(header, first, second));
  expect(demand).toBe('04 P1 170');
  expect(said).toMatch(note);
});

it.each([
  [['Artikel;Termin;Menge;Einh.', 'P1;2027-01-04;5;Stck', 'P1;2027-01-04;2;Pal.'], 'Einh.=Stck'],
  [['Item;Due;Qty', 'P1;2027-01-04;5 pcs', 'P1;2027-01-04;2 pallets'], 'Unit=pcs'],
  [['Material;;2027-01-04', 'P1;Bedarf;5', 'P1;Bestand;900'], 'B=Bedarf'],
  [['Produto;Informação;2027-01-04', 'P1;Carteira;5', 'P1;Estoque projetado;900'], 'Informação=Carteira'],
  [['SKU;Line;2027-01-04', 'P1;Forecast;5', 'P1;Actual;9'], 'Line=Forecast'],
])('asks which rows of %j count', async (file, where) => {
  expect(await refusalOf(readExport(file))).toContain(`--where "${where}"`);
  expect((await readExport(file, { where })).demand).toBe('04 P1 5');
});

it.each([
  ['Wk 2 (11 Jan 2027)', '2027-01-11', 7],
  ['11.01.2027 - 17.01.2027', '2027-01-11', 7],
  ['11.01.-17.01.2027', '2027-01-11', 7],
  ['Jan 25 – Jan 31, 2027', '2027-01-25', 7],
  ['du 01/02/2027 au 28/02/2027', '2027-02-01', 28],
  ['Feb 2027 Qty', '2027-02-01', 28],
])('spreads a quantity under %s', async (header, firstDate, dateCount) => {
  const { understood } = await readExport([`Item;${header}`, 'P1;280']);
  expect(understood).toMatchObject({ firstDate, dateCount, total: 280 });
});

it.each([
  [['Item;11.01.2027 - 24.01.2027', 'P1;280'], /neither a week nor a month/],
  [['Item;Due;Qty', 'P1;2027-01-04;5', 'P1;31/12/2049;2'], /stands for no date/],
])('refuses %j', async (file, message) => {
  expect(await refusalOf(readExport(file))).toMatch(message);
});

it("passes over a row with no number where it is not of the line's products", async () => {
  const { demand, said } = await readExport(['Item;Due;Qty', 'P1;2027-01-04;5', 'FREIGHT;2027-01-04;flat']);
  expect(demand).toBe('04 P1 5');
  expect(said).toContain('row 3 ("FREIGHT"): no quantity');
});
