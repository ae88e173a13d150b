import { Controller } from '@nestjs/common';
import { pageSchema, type Page } from '../../input/paging';
import { guardQuery } from '../lines/guard.schema';
import { dateRangeQuery, lineDateParams, lineParams } from '../lines/line.schema';
import { requestOrigin } from '../lines/origin';
import { Input, route, Route, type InputOf } from '../../platform/http/route';
import { pinBodySchema, pinSchema, type Pin } from '../../ledger/facts/pin.schema';
import { PinsService } from './pins.service';

const listPins = route({
  method: 'GET',
  path: '/v1/lines/:id/pins',
  summary: 'The pinned days',
  role: 'viewer',
  params: lineParams,
  query: dateRangeQuery,
  responses: { 200: pageSchema(pinSchema) },
});

const pinDay = route({
  method: 'PUT',
  path: '/v1/lines/:id/pins/:date',
  summary: "Pin an open day's run time, or its runs",
  role: 'planner',
  params: lineDateParams,
  query: guardQuery,
  body: pinBodySchema,
  responses: { 200: pinSchema },
});

const liftPin = route({
  method: 'DELETE',
  path: '/v1/lines/:id/pins/:date',
  summary: 'Lift a pin, or have a frozen day planned afresh',
  role: 'planner',
  params: lineDateParams,
  query: guardQuery,
  responses: { 204: null },
});

@Controller()
export class PinsController {
  constructor(private readonly pins: PinsService) {}

  @Route(listPins)
  listPins(@Input() { params, query }: InputOf<typeof listPins>): Promise<Page<Pin>> {
    return this.pins.list(params.id, query);
  }

  @Route(pinDay)
  pinDay(@Input() { params, query, body, request }: InputOf<typeof pinDay>): Promise<Pin> {
    return this.pins.pin(params.id, params.date, body, query, requestOrigin(request));
  }

  @Route(liftPin)
  liftPin(@Input() { params, query, request }: InputOf<typeof liftPin>): Promise<void> {
    return this.pins.lift(params.id, params.date, query, requestOrigin(request));
  }
}
