export { readDemandFile, type DemandFile, type DemandReading } from './demand/demand-file';
export { planToCsv } from './plan/plan-csv';
export { planToWorkbook } from './plan/plan-workbook';
export { readBatchesSheet, type BatchesSheet } from './line/batches-file';
export { readProductsFile, readProductsSheet, type ProductsReading, type ProductsSheet } from './line/products-file';
export { demandOptionsSchema, sheetOptionsSchema, type DemandOptions, type SheetOptions } from './sheet-options.schema';
export { understoodSchema, type Understood } from './understood.schema';
