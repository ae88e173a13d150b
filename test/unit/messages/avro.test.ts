import { Type } from 'avsc';
import fc from 'fast-check';
import { monday } from '../../support/lines';
import { withPrefix } from '../../support/schema-registry';
import { MONDAY_IN_DAYS, records } from './read';

const record = (fields: Record<string, unknown>): any => ({
  type: 'record',
  name: 'Day',
  fields: Object.entries({ lineId: 'string', date: { type: 'int', logicalType: 'date' }, ...fields }).map(
    ([name, type]) => ({ name, type }),
  ),
});
const map = { type: 'map', values: 'int' };
const start = Type.forSchema(record({})).toBuffer({ lineId: 'L1', date: MONDAY_IN_DAYS });
const readRest = (avro: object, hex: string) =>
  records(withPrefix(1, Buffer.concat([start, Buffer.from(hex.replaceAll(' ', ''), 'hex')])), { avro });
/** The map { P1: 5 }. */
const FIVE = '02 045031 0a 00';

it('reads past a long beyond 2^53', () => {
  const avro = record({ ts_ns: ['null', 'long'], demand: map });

  expect(readRest(avro, `02 8080d0e2c6bfce972f ${FIVE}`)).toEqual([{ lineId: 'L1', date: monday, demand: { P1: 5 } }]);
});

it('reads a map in blocks that give their size, and a product named __proto__', () => {
  const [{ demand }] = readRest(
    record({ demand: map }),
    `01 16 12${Buffer.from('__proto__').toString('hex')} 02 ${FIVE}`,
  );

  expect(Object.entries(demand)).toEqual([
    ['__proto__', 1],
    ['P1', 5],
  ]);
});

it('takes a schema whose default does not fit its type', () => {
  const avro = record({ demand: map, note: ['null', 'string'] });
  avro.fields.at(-1).default = '';

  expect(readRest(avro, `${FIVE} 00`)).toHaveLength(1);
});

it.each([
  ['a huge list', record({ all: { type: 'array', items: 'null' } }), 'feffffff0f', /limit of 500,000 entries/],
  ['a huge map', record({ demand: map }), 'feffffff0f', /limit of 500,000 entries/],
  [
    'deep nesting',
    record({ next: ['null', 'Day'] }),
    `02${start.toString('hex')}`.repeat(40) + '00',
    /deeper than the limit/,
  ],
  ['too few bytes', record({ demand: map }), '02 0450', /cannot be read as Avro of the schema 1 \(truncated/],
  ['too many bytes', record({ demand: map }), `${FIVE} 00`, /trailing data/],
  ['a wrong schema', record({ demand: 'Missing' }), FIVE, /the schema 1 is not valid Avro/],
  [
    'bytes with no scale',
    record({ productId: 'string', quantity: 'bytes' }),
    '045031 0205',
    /quantity: must be a number, not bytes/,
  ],
])('refuses %s', (_, avro, hex, reason) => {
  expect(() => readRest(avro, hex)).toThrow(reason);
});

it('answers damaged bytes with a reading or a reason, never with a fault', () => {
  const amount = { type: 'bytes', logicalType: 'decimal', precision: 9, scale: 2 };
  const avro = record({ demand: ['null', { type: 'map', values: amount }], tags: { type: 'array', items: 'long' } });
  fc.assert(
    fc.property(fc.constantFrom('', '0202'), fc.uint8Array({ maxLength: 20 }), (sound, bytes) => {
      try {
        readRest(avro, sound + Buffer.from(bytes).toString('hex'));
      } catch (error) {
        expect(error).toMatchObject({ name: 'InputError' });
      }
    }),
    { seed: 15, numRuns: 200 },
  );
});
