import { Controller } from '@nestjs/common';
import { pageSchema, type Page } from '../../input/paging';
import { lineParams } from '../lines/line.schema';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { pastDaySchema, pastDaysQuery, type PastDay } from './past-day.schema';
import { PastDaysService } from './past-days.service';

const listPastDays = route({
  method: 'GET',
  path: '/v1/lines/:id/past-days',
  summary: 'Planned against actual for the days before the first open one, newest first',
  role: 'viewer',
  params: lineParams,
  query: pastDaysQuery,
  responses: { 200: pageSchema(pastDaySchema) },
});

@Controller()
export class PastDaysController {
  constructor(private readonly pastDays: PastDaysService) {}

  @Route(listPastDays)
  listPastDays(@Input() { params, query }: InputOf<typeof listPastDays>): Promise<Page<PastDay>> {
    return this.pastDays.list(params.id, query);
  }
}
