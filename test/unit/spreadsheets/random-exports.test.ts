import fc from 'fast-check';
import { addDays } from '../../../src/input/dates';
import { readExport, workbook } from './files';

const KNOWN = ['P1', 'P2', '1001'];

// Order, due date, product, open quantity, status, plant, unit; then what must not be read: order date, ordered, money, remark.
const LANGUAGES = [
  [
    'Sales Order,Delivery Date,Item Code,Open Qty,Status,Plant,UOM,Order Date,Quantity,Amount,Notes',
    'Open',
    'Cancelled',
    'Total',
  ],
  [
    'Pedido,Data de entrega,Produto,Qtd. pendente,Situação,Filial,UM,Emissão,Quantidade,Valor,Observação',
    'Aberto',
    'Cancelado',
    'Soma',
  ],
  [
    'Nº pedido,Fecha de entrega,Artículo,Cantidad pendiente,Estado,Centro,Unidad,Fecha,Cantidad,Importe,Notas',
    'Abierto',
    'Anulado',
    'Suma',
  ],
  [
    'Verkaufsbeleg,Liefertermin,Material,Offene Menge,Status,Werk,ME,Belegdatum,Menge,Nettowert,Bemerkung',
    'offen',
    'storniert',
    'Ergebnis',
  ],
  [
    'Commande,Date de livraison,Article,Qté restante,Statut,Usine,Unité,Date,Quantité,Montant,Remarque',
    'Ouverte',
    'Annulée',
    'Somme',
  ],
];
const [ORDER, DUE, PRODUCT, OPEN, , PLANT, UNIT, BOOKED, ORDERED, MONEY, REMARK] = Array(11).keys();

// Few different quantities, so that orders often equal the sum of others.
const line = fc.record({
  product: fc.constantFrom(...KNOWN, 'OTHER'),
  quantity: fc.constantFrom(1, 2, 3, 5, 0.5, 1200),
  kind: fc.constantFrom('plain', 'plain', 'plain', 'plain', 'cancelled', 'elsewhere', 'pallets', 'return'),
  remark: fc.constantFrom('', '', 'rush'),
});
const orders = fc.array(
  fc.record({ day: fc.option(fc.nat(2), { freq: 8 }), lines: fc.array(line, { minLength: 1, maxLength: 3 }) }),
  {
    minLength: 2,
    maxLength: 8,
  },
);
const styles = fc.record({
  language: fc.constantFrom(...LANGUAGES),
  columns: fc.shuffledSubarray([...Array(11).keys()], { minLength: 11 }),
  noise: fc.subarray([BOOKED, ORDERED, MONEY, REMARK]),
  shape: fc.constantFrom('flat', 'first line only', 'bare sums', 'starred sums', 'labelled sums', 'filled sums'),
  filler: fc.constantFrom('NULL', '(All)', '-', 'Σ'),
  groupBy: fc.constantFrom([DUE], [PRODUCT], [DUE, PRODUCT], [DUE, PRODUCT, PLANT, UNIT]),
  grandTotal: fc.boolean(),
  xlsx: fc.boolean(),
});

type Of<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;
type Cells = (string | number)[];

function linesOf(given: Of<typeof orders>, { language: [, open, cancelled] }: Of<typeof styles>) {
  const first = { day: 0, lines: [{ product: 'P1', quantity: 7, kind: 'plain', remark: '' }] };
  return [first, ...given].flatMap(({ day, lines }, order) =>
    lines.map(({ product, quantity, kind, remark }, position) => {
      const signed = kind === 'return' ? -quantity : quantity;
      const due = day === null ? '' : addDays('2027-01-04', day);
      const cells: Cells = [9000 + order, due, product, signed, kind === 'cancelled' ? cancelled : open];
      cells.push(kind === 'elsewhere' ? 'South' : 'North', kind === 'pallets' ? 'PAL' : 'PC');
      cells.push('2026-12-20', 2 * signed, 2.5 * signed, remark);
      return { cells, position, counts: kind === 'plain' && day !== null && product !== 'OTHER' };
    }),
  );
}

function sumRow(rows: Cells[], kept: number[]): Cells {
  const total = (column: number) => rows.reduce((sum, row) => sum + Number(row[column]), 0);
  return rows[0].map((cell, column) =>
    [OPEN, ORDERED, MONEY].includes(column) ? total(column) : kept.includes(column) ? cell : '',
  );
}

function fileOf(lines: ReturnType<typeof linesOf>, style: Of<typeof styles>) {
  const { language, shape, groupBy } = style;
  let rows = lines.map(({ cells, position }) =>
    shape === 'first line only' && position > 0
      ? cells.map((cell, column) => ([ORDER, DUE, BOOKED].includes(column) ? '' : cell))
      : cells,
  );
  const stars = new Set<Cells>();
  if (shape.endsWith('sums')) {
    const keyOf = (row: Cells) => groupBy.map((column) => row[column]).join();
    rows = [...new Set(rows.map(keyOf))].flatMap((key) => {
      const group = rows.filter((row) => keyOf(row) === key);
      // A sum that keeps its plant and unit passes the filters, so only the reader can leave it out.
      const shared = [PLANT, UNIT].filter((column) => group.every((row) => row[column] === group[0][column]));
      const sum = sumRow(group, [...groupBy, ...shared]);
      if (shape === 'labelled sums') sum[ORDER] = language[3];
      if (shape === 'filled sums') sum[ORDER] = style.filler;
      stars.add(sum);
      return [...group, sum];
    });
  }
  if (style.grandTotal)
    rows.push(
      sumRow(
        lines.map(({ cells }) => cells),
        [],
      ),
    );
  const columns = style.columns.filter((column) => column <= UNIT || style.noise.includes(column));
  const table = [language[0].split(','), ...rows].map((row) => [
    ...(shape === 'starred sums' ? [stars.has(row) ? '*' : ''] : []),
    ...columns.map((column) => row[column]),
  ]);
  return style.xlsx ? workbook([{ rows: table }]) : table.map((row) => row.join(';'));
}

it('reads the same demand from an export, whatever its subtotals, filters and further columns', async () => {
  await fc.assert(
    fc.asyncProperty(orders, styles, async (given, style) => {
      const lines = linesOf(given, style);
      const headers = style.language[0].split(',');
      const where = [`${headers[PLANT]}=North`, `${headers[UNIT]}=PC`];
      const expected = new Map<string, number>();
      for (const { cells } of lines.filter(({ counts }) => counts)) {
        const key = `${String(cells[DUE]).slice(8)} ${cells[PRODUCT]}`;
        expected.set(key, (expected.get(key) ?? 0) + Number(cells[OPEN]));
      }

      const file = fileOf(lines, style);
      const options = { knownProducts: KNOWN, where, skip: 'undated,negative,unknown' };
      const { demand, understood } = await readExport(file, options).catch((error) => {
        // Only a file with subtotals may be asked about them.
        if (!style.shape.endsWith('sums') || !/--subtotals/.test(error.message)) throw error;
        return readExport(file, { ...options, subtotals: 'skip' });
      });

      expect(demand).toBe(
        [...expected]
          .map((entry) => entry.join(' '))
          .sort()
          .join(', '),
      );
      expect(understood.columns.quantity!.header).toBe(headers[OPEN]);
    }),
    { seed: 20270106, numRuns: 400 },
  );
});

it('spreads weeks and months evenly, and loses nothing', async () => {
  const quantity = fc.oneof(
    fc.nat(5000),
    fc.nat(5_000_000).map((thousandths) => thousandths / 1000),
  );
  await fc.assert(
    fc.asyncProperty(quantity, fc.nat(400), fc.constantFrom('week', 'month'), async (total, day, spread) => {
      const first = addDays('2027-01-01', day);

      const { days, understood } = await readExport(['Date,Item,Qty', `${first},P1,${total}`], {
        spread,
        decimal: 'point',
      });

      const shares = days.map(({ demand }) => demand.P1);
      expect(understood).toMatchObject({ total, firstDate: first, lastDate: addDays(first, days.length - 1) });
      expect(Math.max(...shares) - Math.min(...shares)).toBeLessThan(Number.isInteger(total) ? 1.1 : 0.0011);
      expect(shares.every(Number.isInteger)).toBe(Number.isInteger(total));
    }),
    { seed: 20270107, numRuns: 100 },
  );
});
