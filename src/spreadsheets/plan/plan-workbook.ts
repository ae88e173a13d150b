import writeXlsxFile, { type CellObject, type Row, type Sheet } from 'write-excel-file/node';
import { grouped } from '../../input/limits';
import { fromThousandths, toThousandths } from '../../input/quantities';
import type { Plan, PlanDay } from '../../model/plan.schema';
import { withGridRows, type Figures } from './grid-rows';
import { hasRuns, isLevel, isOfShop, measuresOf, titleOf, type Measure } from './measures';
import { printLayout } from './print-layout';
import { DATE, HEADING, RULED, spelled, text, TOTAL } from './workbook-cells';

export interface WorkbookLabels {
  /** The line's name. */
  name?: string;
  timeUnit?: string;
  version?: number;
}

const REASONS_WIDTH = 80;
const BOLD = { fontWeight: 'bold' } as const;

/** The run times with their reasons, a shop's runs, a product × day grid for each quantity, and any warnings. */
export async function planToWorkbook(plan: Plan, labels: WorkbookLabels = {}): Promise<Uint8Array> {
  const ids = plan.days[0]?.products.map(({ id }) => id) ?? [];
  const measures = measuresOf(plan);
  const lists = [runTimes(plan, measures, labels), ...(hasRuns(plan) ? [runs(plan, labels)] : [])];
  const grids = measures.map((measure) => grid(plan, ids, measure));
  const sheets = [...lists, ...grids, ...(plan.warnings.length > 0 ? [warnings(plan)] : [])];
  const template = await writeXlsxFile(sheets, {
    fontFamily: 'Calibri',
    fontSize: 11,
    features: [printLayout],
  }).toBuffer();
  if (ids.length < 2) return template;
  const figures = new Map(measures.map((measure, at) => [lists.length + at + 1, figuresOf(plan, measure)]));
  return withGridRows(template, ids.map(spelled), figures);
}

function figuresOf({ days }: Plan, measure: Measure): Figures {
  return (product) => {
    const values = days.map((day) => day.products[product]![measure] ?? 0);
    return isLevel(measure) ? values : [...values, sum(values)];
  };
}

const runTimeHeading = (unit: string | undefined): CellObject => ({
  ...text(unit ? `Run time (${unit})` : 'Run time'),
  ...HEADING,
});

function runTimes(plan: Plan, measures: Measure[], { name, timeUnit, version }: WorkbookLabels): Sheet<Buffer> {
  const sums = measures.map((measure) => plan.days.map((day) => dayTotal(day, measure)));
  const formats = sums.map((values, at) => numberFormat(values.every(Number.isInteger), measures[at]!));
  const { runTime, delivered, cost } = plan.bounds;
  const goesByCost = cost !== undefined && (hasRuns(plan) || measures.some(isOfShop));
  const secondBound = goesByCost ? `cost ${grouped(cost)}` : `delivered ${grouped(delivered)}`;
  const status =
    plan.status === 'optimal'
      ? 'Optimal: no plan does better.'
      : `The time limit came first. Proven bounds: run time ${grouped(runTime)}, ${secondBound}.`;
  const summary = [
    version !== undefined && `Version ${version}.`,
    plan.days.length > 0 && `${plan.days[0]!.date} to ${plan.days.at(-1)!.date}.`,
    status,
    plan.warnings.length > 0 && 'See the sheet Warnings.',
  ];
  const days = plan.days.map(({ date, runTime, limitedBy }, day): Row => {
    const reasons = limitedBy.map(({ message }) => message);
    const lines = reasons.reduce((count, reason) => count + Math.ceil(reason.length / REASONS_WIDTH), 0);
    const cells: CellObject[] = [
      { value: new Date(date), ...DATE, align: 'left', height: Math.min(400, 15 * Math.max(1, lines)) },
      { value: runTime, format: '#,##0', fontWeight: 'bold' },
      ...sums.map((values, at) => ({ value: values[day]!, format: formats[at]! })),
      { ...text(reasons.join('\n')), wrap: true, align: 'left', indent: 1 },
    ];
    return cells.map((cell) => ({ ...cell, ...RULED, alignVertical: 'top' }));
  });
  return {
    sheet: 'Run times',
    orientation: 'landscape',
    stickyRowsCount: 4,
    columns: [16, 16, ...sums.map((values) => widthFor(values)), REASONS_WIDTH].map((width) => ({ width })),
    data: [
      [{ ...text(name ?? 'Production plan'), fontWeight: 'bold', fontSize: 14, height: 22 }],
      [text(summary.filter(Boolean).join(' '))],
      [],
      [
        { value: 'Date', ...HEADING, align: 'left' },
        runTimeHeading(timeUnit),
        ...measures.map((measure) => ({ value: titleOf(measure), ...HEADING })),
        { value: 'Why not longer', ...HEADING, align: 'left', indent: 1 },
      ],
      ...days,
      [
        { value: 'Total', ...TOTAL },
        { value: plan.totalRunTime, format: '#,##0', ...TOTAL },
        ...sums.map((values, at) =>
          isLevel(measures[at]!) ? TOTAL : { value: sum(values), format: formats[at]!, ...TOTAL },
        ),
        TOTAL,
      ],
    ],
  };
}

function runs({ days }: Plan, { timeUnit }: WorkbookLabels): Sheet<Buffer> {
  const rows = days.flatMap(({ date, runs = [] }) =>
    runs.map(({ batchId, runTime, changeover }): CellObject[] => [
      { value: new Date(date), ...DATE, align: 'left' },
      text(batchId),
      changeover ? { value: 'Yes' } : {},
      { value: runTime, format: '#,##0' },
    ]),
  );
  return {
    sheet: 'Runs',
    orientation: 'landscape',
    stickyRowsCount: 1,
    columns: [16, 30, 18, 16].map((width) => ({ width })),
    data: [
      [
        ...['Date', 'Batch', 'Changeover first'].map((value): CellObject => ({ value, ...HEADING, align: 'left' })),
        runTimeHeading(timeUnit),
      ],
      ...rows.map((cells) => cells.map((cell) => ({ ...cell, ...RULED }))),
    ],
  };
}

// Products go down because a sheet has too few columns for 20,000 of them.
function grid(plan: Plan, ids: string[], measure: Measure): Sheet<Buffer> {
  const { days } = plan;
  const totals = days.map((day) => dayTotal(day, measure));
  const format = numberFormat(
    days.every(({ products }) => products.every((product) => Number.isInteger(product[measure] ?? 0))),
    measure,
  );
  const totalColumn = (cell: CellObject): CellObject[] => (isLevel(measure) ? [] : [{ ...cell, ...BOLD }]);
  const idWidth = ids.reduce((widest, id) => Math.max(widest, id.length + 2), 12);
  return {
    sheet: titleOf(measure),
    orientation: 'landscape',
    stickyRowsCount: 1,
    stickyColumnsCount: 1,
    columns: [
      { width: Math.min(idWidth, 50) },
      ...Array.from({ length: days.length + 1 }, () => ({ width: Math.max(16, widthFor(totals)) })),
    ],
    data: [
      [
        { value: 'Product', ...HEADING, align: 'left' },
        ...days.map(({ date }) => ({ value: new Date(date), ...DATE, ...HEADING })),
        ...totalColumn({ value: 'Total', ...HEADING }),
      ],
      // `withGridRows` writes the others.
      ...ids
        .slice(0, 1)
        .map((id) => [
          { ...text(id), ...RULED },
          ...figuresOf(
            plan,
            measure,
          )(0).map((value, at) => ({ value, format, ...RULED, ...(at === days.length && BOLD) })),
        ]),
      [
        { value: 'Total', ...TOTAL },
        ...totals.map((value) => ({ value, format, ...TOTAL })),
        ...totalColumn({ value: sum(totals), format, ...TOTAL }),
      ],
    ],
  };
}

function warnings(plan: Plan): Sheet<Buffer> {
  return {
    sheet: 'Warnings',
    orientation: 'landscape',
    stickyRowsCount: 1,
    columns: [16, 20, 120].map((width) => ({ width })),
    data: [
      ['Date', 'Product', 'Warning'].map((value) => ({ value, ...HEADING, align: 'left' })),
      ...plan.warnings.map(({ date, productId, message }): Row => [
        date === undefined ? null : { value: new Date(date), ...DATE, align: 'left' },
        productId === undefined ? null : text(productId),
        { ...text(message), wrap: true },
      ]),
    ],
  };
}

/** Unmet demand is red, and 0 shows as a dash, so that the figures that matter stand out. */
function numberFormat(areWhole: boolean, measure: Measure): string {
  const digits = areWhole ? '#,##0' : '#,##0.000';
  return `${measure === 'unmet' ? '[Red]' : ''}${digits};-${digits};\\–`;
}

/** Wide enough for their sum with separators and decimals: a number that does not fit shows as ####. */
function widthFor(values: number[]): number {
  return Math.max(12, Math.ceil((String(Math.round(sum(values))).length * 4) / 3) + 6);
}

function dayTotal(day: PlanDay, measure: Measure): number {
  return sum(day.products.map((product) => product[measure] ?? 0));
}

function sum(values: number[]): number {
  return fromThousandths(values.reduce((total, value) => total + toThousandths(value), 0));
}
