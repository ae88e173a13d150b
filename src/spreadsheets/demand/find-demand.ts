import { quoted } from '../../input/fields';
import { InputError } from '../../input/input-error';
import type { KnownProducts } from '../cells/product-ids';
import { anyOf } from '../cells/words';
import { findTable } from '../files/find-table';
import { namedColumns, onlyColumn } from '../header';
import { optionName, type DemandOptions } from '../sheet-options.schema';
import type { Table } from '../table';
import { findLayout, type Layout } from './layout';
import { withYears } from './years';

const OTHER_SHEETS =
  anyOf(String.raw`setting param config option calendar holiday stock inventory bom\b readme instruction
  (products|items|customers|purchase_orders)$ calendario feriado estoque (produtos|clientes)$ ajuste festivo inventario
  existencias (productos|articulos)$ einstellung kalender feiertag \w*bestand stammdaten (artikel|kunden)$ reglage
  calendrier (produits|articles|clients)$`);

interface DemandTable {
  table: Table;
  layout: Layout;
}

/** The sheet that holds the demand, and where in it. */
export async function findDemand(
  bytes: Uint8Array,
  options: DemandOptions,
  known: KnownProducts,
): Promise<DemandTable & { skippedSheets: string[] }> {
  const laidOut = (table: Table | undefined): DemandTable | undefined => {
    const layout = table && findLayout(table, options, known);
    return table && layout && { table, layout };
  };
  const { header: found, skippedSheets } = await findTable(bytes, options.sheet, {
    noun: 'demand',
    sheetNames: /^(demand|demanda|demande|bedarf|nachfrage)$/,
    otherSheetNames: OTHER_SHEETS,
    findHeader(table) {
      const asItIs = laidOut(table);
      // The only date may be that of a title, above weeks with no year.
      return asItIs?.layout.named ? asItIs : (laidOut(withYears(table, options.year, known)) ?? asItIs);
    },
    evidence: (_, { table, layout }) => (holdsKnownProduct({ table, layout }, known) ? 2 : Number(layout.named)),
    expected:
      'it needs a header row, with columns for date, product and quantity, or with dates down and products across, ' +
      `or the other way round. Dates need their year. A column can be named with ${optionName('dateColumn')}`,
  });
  return { table: found.table, layout: withDelivered(found.layout, options.deliveredColumn), skippedSheets };
}

function holdsKnownProduct({ table, layout }: DemandTable, known: KnownProducts): boolean {
  const { product } = layout.columns;
  const ids = product === undefined ? layout.header.cells.values() : table.column(product, layout.headerIndex + 1);
  for (const id of known.given ? ids : []) if (known.find(id) !== undefined) return true;
  return false;
}

function withDelivered(layout: Layout, name: string | undefined): Layout {
  if (name === undefined) return layout;
  const option = optionName('deliveredColumn');
  if (layout.kind !== 'list') throw InputError.at('', `${option} needs a row for each date and product, not a grid`);
  const named = namedColumns(layout.header, name);
  if (named.length === 0) throw InputError.at('', `${option} names ${quoted(name)}, but no column has that header`);
  const delivered = onlyColumn(layout.header, named, 'delivered quantities', `name its letter with ${option}`);
  if (Object.values(layout.columns).includes(delivered))
    throw InputError.at('', `${option} names a column that holds something else`);
  return { ...layout, columns: { ...layout.columns, delivered } };
}
