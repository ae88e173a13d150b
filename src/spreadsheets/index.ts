export { readDemandFile, type DemandFile, type DemandReading } from './demand/demand-file';
export { planToCsv } from './plan/plan-csv';
export { planToWorkbook } from './plan/plan-workbook';
export { readProductsFile } from './products-file';
export { demandOptionsSchema, sheetOptionsSchema, type DemandOptions, type SheetOptions } from './sheet-options.schema';
export { understoodSchema, type Understood } from './understood.schema';
