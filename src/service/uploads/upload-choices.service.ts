import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database';
import { LineChanges } from '../lines/line-changes';
import { requireLine } from '../lines/line-state';
import { uploadChoicesSchema, type UploadChoices } from './upload-choices.schema';

@Injectable()
export class UploadChoicesService {
  constructor(
    private readonly database: Database,
    private readonly changes: LineChanges,
  ) {}

  async get(lineId: string): Promise<UploadChoices> {
    await requireLine(this.database.prisma, lineId);
    const row = await this.database.prisma.uploadChoices.findUnique({ where: { lineId } });
    return row ? uploadChoicesSchema.parse(JSON.parse(row.choices)) : {};
  }

  /** Under the line's lock, so that a purge leaves none behind. No plan depends on them, so no change is noted. */
  async put(lineId: string, given: UploadChoices): Promise<void> {
    const choices = JSON.stringify(given);
    await this.changes.makeTo(lineId, ({ tx }) =>
      tx.uploadChoices.upsert({ where: { lineId }, create: { lineId, choices }, update: { choices } }),
    );
  }
}
