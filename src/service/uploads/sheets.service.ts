import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { addDays } from '../../input/dates';
import { dateIn } from '../../ledger/line/line-time';
import { idsOf } from '../../ledger/line/product-ids';
import { Clock } from '../../platform/clock';
import { Database } from '../../platform/database/database';
import { taskModule } from '../../platform/threads/thread-pool';
import { FILE_SECONDS, Threads } from '../../platform/threads/threads';
import type { DemandFile } from '../../spreadsheets/demand/demand-file';
import type { BatchesSheet } from '../../spreadsheets/line/batches-file';
import type { ProductsReading, ProductsSheet } from '../../spreadsheets/line/products-file';
import type { DemandOptions, SheetOptions } from '../../spreadsheets/sheet-options.schema';
import type { Understood } from '../../spreadsheets/understood.schema';
import { readLine } from '../lines/line-state';
import type * as SheetTasks from './sheets.worker';

const sheetTasks = taskModule<typeof SheetTasks>('service/uploads/sheets.worker.js');

/** Reads uploaded CSV files and workbooks, on a thread. */
@Injectable()
export class SheetsService {
  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly threads: Threads,
  ) {}

  async readDemand(lineId: string, bytes: Buffer, choices: DemandOptions): Promise<DemandFile> {
    const { settings, firstOpenDay } = await readLine(this.database.prisma, lineId, this.clock.now());
    const options = { ...choices, knownProducts: settings.products.flatMap(idsOf), firstOpenDay };
    const read = await this.threads.files.run(sheetTasks, 'readDemand', { bytes, options }, FILE_SECONDS);
    const days: DemandFile['days'] = [];
    for (const day of read.days) {
      days.push(JSON.parse(day) as DemandFile['days'][number]);
      await setImmediate();
    }
    return { days, understood: read.understood };
  }

  /** For a file whose line does not exist yet. */
  async understand(bytes: Buffer, choices: DemandOptions): Promise<Understood> {
    const options = { ...choices, firstOpenDay: addDays(dateIn('UTC', this.clock.now()), -1) };
    return this.threads.files.run(sheetTasks, 'understand', { bytes, options }, FILE_SECONDS);
  }

  readProducts(bytes: Buffer, options: ProductsReading): Promise<ProductsSheet> {
    return this.threads.files.run(sheetTasks, 'readProducts', { bytes, options }, FILE_SECONDS);
  }

  readBatches(bytes: Buffer, options: SheetOptions): Promise<BatchesSheet> {
    return this.threads.files.run(sheetTasks, 'readBatches', { bytes, options }, FILE_SECONDS);
  }
}
