import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { addDays } from '../../../src/input/dates';
import { INPUTS } from '../../../src/service/intake/inputs';
import { monday, tuesday } from '../../support/lines';
import { withPrefix } from '../../support/schema-registry';
import { MONDAY_IN_DAYS, read, records, type Sent } from './read';

const day = { lineId: 'L1', date: monday, demand: { P1: 5 } };
const row = { line_id: 'L1', date: monday, product_id: 'P1', quantity: 5 };
const merge = { ...day, mode: 'merge' };
const withdrawal = { ...merge, demand: { P1: 0 }, withdrawal: true };
const reports: Sent = { channel: 'reports' };
const struct = (fields: Record<string, object>) => ({
  type: 'struct',
  fields: Object.entries(fields).map(([field, schema]) => ({ field, ...schema })),
});
const decimal = (scale: number) => ({
  type: 'bytes',
  name: 'org.apache.kafka.connect.data.Decimal',
  parameters: { scale: String(scale) },
});
const connect = (fields: Record<string, object>, payload: object) => ({ schema: struct(fields), payload });
const event = (data: unknown) => ({ specversion: '1.0', id: '1', source: 'erp', type: INPUTS.demand.type, data });

describe('a message that is valid as it stands', () => {
  it.each([
    { LineId: 'other', DATE: 'never' },
    { productId: 'P2', quantity: 9 },
    { schema: {}, payload: null },
    { op: 'd', before: row, after: null },
    { __deleted: 'false' },
    { material: 'P2', open_qty: 9 },
  ])('is read as it stands beside %j', (others) => {
    const names = [['productId', 'material'] as const, ['quantity', 'open_qty'] as const];

    expect(read({ ...day, ...others }, { names })).toEqual({ records: [day], withdrawn: [], notes: [] });
  });

  it('tells of a field that it ignores for its spelling', () => {
    expect(read({ lineId: 'L1', date: monday, run_time: 5 }, reports)).toMatchObject({
      records: [{ lineId: 'L1', date: monday }],
      notes: ['"run_time" was ignored, since the message is valid without it. Write it runTime'],
    });
  });

  it.each(['utf16le', 'utf16be'])('may be in %s, whose zero byte is no prefix', (encoding) => {
    const bytes = Buffer.from(JSON.stringify(day), 'utf16le');

    expect(records(encoding === 'utf16be' ? bytes.swap16() : bytes)).toEqual([day]);
  });
});

it.each<[string, unknown, object[], Sent?]>([
  [
    'other spellings',
    { LINE_ID: 'L1', Date: monday, DEMAND: { p_1: 5 }, Mode: 'Merge' },
    [{ ...merge, demand: { p_1: 5 } }],
  ],
  [
    'a nested field in another spelling',
    { LineId: 'L1', date: monday, outlet_room: { TOTAL: '4' } },
    [{ lineId: 'L1', date: monday, outletRoom: { total: 4 } }],
    reports,
  ],
  ['a row', { ...row, revision: '3', mode: 'TRUCK' }, [{ ...merge, revision: 3 }]],
  ['a row whose quantity is named demand', { ...row, quantity: undefined, demand: 5 }, [merge]],
  ['ids that are numbers', { ...row, line_id: 7, product_id: 12 }, [{ ...merge, lineId: '7', demand: { 12: 5 } }]],
  ['a line in the key', { ...row, line_id: null }, [merge], { key: 'L1' }],
  [
    'a line in a key of JSON',
    { ...row, line_id: undefined },
    [merge],
    { key: { schema: null, payload: { LINE_ID: 'L1' } } },
  ],
  ['the line of the message before that of its key', row, [merge], { key: 'other' }],
  ['a date as a list', { ...day, date: [2027, 1, 4] }, [day]],
  ['a date and time as a list', { ...day, date: [2027, 1, 4, 23, 30] }, [day]],
  ['a date in days', { ...day, date: MONDAY_IN_DAYS }, [day]],
  ['a quantity as text', { ...day, demand: { P1: '0.5e1' } }, [day]],
  ['a column of JSON', { ...day, demand: '{"P1": 5}' }, [day]],
  [
    'a date far away, by its schema',
    connect({ date: { name: 'io.debezium.time.Date' } }, { ...day, date: 1 }),
    [{ ...day, date: '1970-01-02' }],
  ],
  [
    'an instant',
    connect({ date: { name: 'org.apache.kafka.connect.data.Timestamp' } }, { ...day, date: Date.parse(monday) }),
    [{ ...day, date: `${monday}T00:00:00.000Z` }],
  ],
  [
    'a time with no zone',
    connect({ date: { name: 'io.debezium.time.NanoTimestamp' } }, { ...day, date: Date.parse(monday) * 1e6 }),
    [{ ...day, date: `${monday}T00:00:00.000` }],
  ],
  [
    'a map of decimals',
    connect({ demand: { type: 'map', values: decimal(2) } }, { ...day, demand: [['P1', 'AfQ=']] }),
    [day],
  ],
  ['a decimal that is written as a number', connect({ quantity: decimal(2) }, row), [merge]],
  ['a payload of text', { schema: { type: 'string' }, payload: JSON.stringify(day) }, [day]],
  ['a row in a CloudEvent', event({ op: 'c', after: row }), [merge]],
  ['a CloudEvent in a payload', { schema: null, payload: event(row) }, [merge]],
  ['JSON after a prefix', withPrefix(100_001, JSON.stringify(row)), [merge]],
  [
    "the plant's name before the usual one",
    { ...row, OPEN_QTY: 2 },
    [{ ...merge, demand: { P1: 2 } }],
    { names: [['quantity', 'open_qty']] },
  ],
  [
    "the plant's name for a field that may be left out",
    { lineId: 'L1', date: monday, hours: 2 },
    [{ lineId: 'L1', date: monday, runTime: 2 }],
    { ...reports, names: [['runTime', 'hours']] },
  ],
  [
    'a count of one product',
    { ...row, quantity: undefined, stock: '5' },
    [expect.objectContaining({ stock: { P1: 5 } })],
    reports,
  ],
  [
    'one name for demand and for stock',
    { ...row, quantity: undefined, qty: 5 },
    [expect.objectContaining({ stock: { P1: 5 } })],
    {
      ...reports,
      names: [
        ['stock', 'qty'],
        ['quantity', 'qty'],
      ],
    },
  ],
])('reads %s', (...[, message, expected, sent]) => {
  expect(records(message, sent)).toEqual(expected);
});

it('keeps a product named __proto__', () => {
  const [{ demand }] = records({ ...row, product_id: '__proto__' });

  expect(Object.entries(demand)).toEqual([['__proto__', 5]]);
});

describe('changes to a row', () => {
  it.each<[string, object, object[]]>([
    ['an update in place', { op: 'u', before: { ...row, quantity: 1 }, after: row }, [merge]],
    [
      'another date',
      { op: 'u', before: row, after: { ...row, date: tuesday } },
      [withdrawal, { ...merge, date: tuesday }],
    ],
    [
      'another product',
      { op: 'u', before: row, after: { ...row, product_id: 'P2' } },
      [withdrawal, { ...merge, demand: { P2: 5 } }],
    ],
    [
      'another line',
      { op: 'u', before: row, after: { ...row, line_id: 'L2' } },
      [withdrawal, { ...merge, lineId: 'L2' }],
    ],
    ['a delete, whatever its revision', { op: 'd', before: { ...row, revision: 4 }, after: null }, [withdrawal]],
    ['a delete that has only the key', { op: 'd', before: { ...row, quantity: null } }, [withdrawal]],
    ['a flattened delete', { ...row, __deleted: 'true' }, [withdrawal]],
    ["a whole day's delete", { ...day, __deleted: true }, [{ ...withdrawal, demand: {}, mode: 'replace' }]],
    ["a merge's delete", { ...merge, __deleted: true }, [withdrawal]],
  ])('reads %s', (_, message, expected) => {
    expect(records(message)).toEqual(expected);
  });

  it('withdraws the report of a deleted or moved row', () => {
    const before = { line_id: 'L1', date: monday, run_time: 3 };

    expect(read({ op: 'u', before, after: { ...before, date: tuesday } }, reports)).toMatchObject({
      withdrawn: [{ lineId: 'L1', date: monday }],
      records: [{ date: tuesday, runTime: 3 }],
    });
  });

  it('warns of an update with no old row, unless its key pins the date and product', () => {
    const notes = (key: object) => read({ op: 'u', before: null, after: row }, { key }).notes;

    expect(notes({ id: 7 })).toEqual([expect.stringContaining('REPLICA IDENTITY FULL')]);
    expect(notes({ line_id: 'L1', date: monday, product_id: 'P1' })).toEqual([]);
  });
});

it.each<[unknown, RegExp, Sent?]>([
  [{ ...row, quantity: '1,5' }, /^quantity: must be a number, not the text "1,5"$/],
  ...[' 5', '0x10', '', '007', 'Infinity', 'many'].map((text): [unknown, RegExp] => [
    { ...row, quantity: text },
    /^quantity: must be a number, not the text "[^"]*"$/,
  ]),
  [{ ...row, quantity: null }, /^quantity: must be a number, not null$/],
  [{ op: 'c', after: { ...row, quantity: -1 } }, /^after.quantity: must not be negative$/],
  [connect({ quantity: decimal(0) }, { ...row, quantity: '/w==' }), /^payload.quantity: must not be negative$/],
  [{ ...row, quantity: 'AYag' }, /AYag.*decimal.handling.mode=string/],
  [{ ...row, quantity: 'AfQ=' }, /schemas.enable=true/],
  [{ ...row, date: 20270104 }, /^date: 20270104 is not a day within ten years/],
  [{ ...row, date: MONDAY_IN_DAYS + 0.5 }, /^date: /],
  [{ ...row, date: [2027, 2, 30] }, /^date: must be a real date/],
  [{ ...day, demand: '{P1: 5}' }, /^demand: not valid JSON/],
  [event(undefined), /^data: is required$/],
  [{ ...row, product_id: '' }, /^product_id: must not be empty/],
  [{ ...row, LineId: 'L2' }, /^LineId: is the text "L2", but line_id is the text "L1"/],
  [{ ...row, line_id: undefined }, /^lineId: is required$/],
  [
    { line_id: 'L1', date: monday, material: 'P1', open_qty: 5 },
    /^demand: is required.*"material", "open_qty".*FIELD_NAMES/,
  ],
  [{ line_id: 'L1', date: monday, material: 'P1', quantity: 5 }, /^productId: is required.*"material".*FIELD_NAMES/],
  [{ op: 'd', before: { line_id: 'L1', date: monday, material: 'P1' } }, /^before.productId: is required.*FIELD_NAMES/],
  [{ op: 'd', before: { id: 7, line_id: '', date: 0, product_id: '', quantity: 0 } }, /REPLICA IDENTITY FULL/],
  [{ op: 'd', before: null, after: null }, /REPLICA IDENTITY FULL/],
  [{ op: 't', source: {} }, /truncated.*DELETE/],
  [{ ...day, __deleted: 'maybe' }, /^__deleted: must be true or false/],
  [row, /^quantity: a report has no such field/, reports],
  [{ lineId: 'L1', date: monday, productId: 'P1', quantity: 5 }, /^quantity: a report has no such field/, reports],
  [{ ...row, quantity: undefined, stock: 5, __deleted: true }, /one product cannot be taken out of a report/, reports],
  [[day], /must be an object.*each of its items/],
  [JSON.stringify(JSON.stringify(day)), /encoded twice/],
  [{ database: 'erp', table: 'orders', type: 'insert', data: row }, /Maxwell/],
  [Buffer.from('0a024c31120a323032372d30312d30341805', 'hex'), /looks like Protobuf/],
  [withPrefix(7, Buffer.from('000a024c311805', 'hex')), /looks like Protobuf/],
  [withPrefix(7, Buffer.from('044c31acc502', 'hex')), /looks like Avro, of the schema 7.*SCHEMA_REGISTRY_URL/],
  ['<?xml version="1.0"?><IDOC/>', /looks like XML/],
  ['L1;2027-01-04;P1;5', /looks like CSV/],
  ['Struct{line_id=L1,date=20822,quantity=5}', /StringConverter/],
  [gzipSync(JSON.stringify(day)), /looks like gzip/],
  [Buffer.from('Obj\x01\x04'), /Avro container file/],
  ['{"lineId": "L1", "date": 1, ', /^not valid JSON: (?!this looks)/],
])('refuses %j, and says what to change', (...[message, reason, sent]) => {
  expect(() => read(message, sent)).toThrow(reason);
});

it.each<[Sent['names'], string]>([
  [[['material', 'productId']], 'material is no field of a message'],
  [
    [
      ['date', 'day'],
      ['lineId', 'DAY'],
    ],
    'DAY cannot be both date and lineId',
  ],
])('refuses the field names %j', (names, reason) => {
  expect(() => read(day, { names })).toThrow(reason);
});

it('reads a row to the same update in any spelling, with any form of its values and in any envelope', () => {
  const spelled = (words: string) =>
    fc.tuple(fc.mixedCase(fc.constant(words)), fc.constantFrom('', '_')).map(([name, gap]) => name.replace(' ', gap));
  const rows = fc.record({
    names: fc.tuple(...['line id', 'date', 'product id', 'quantity'].map(spelled)),
    product: fc.string({ minLength: 1, unit: 'grapheme' }),
    offset: fc.integer({ min: -3000, max: 3000 }),
    thousandths: fc.integer({ min: 0, max: 1e12 }),
    dateForm: fc.nat(2),
    quantityForm: fc.nat(3),
    envelope: fc.nat(3),
    prefix: fc.option(fc.nat(2 ** 24 - 1)),
  });
  fc.assert(
    fc.property(rows, ({ names, product, offset, thousandths, dateForm, quantityForm, envelope, prefix }) => {
      const [date, quantity] = [addDays(monday, offset), thousandths / 1000];
      const packed = Buffer.from(thousandths.toString(16).padStart(12, '0'), 'hex').toString('base64');
      const values = [
        'L1',
        [date, date.split('-').map(Number), MONDAY_IN_DAYS + offset][dateForm],
        product,
        [quantity, String(quantity), { scale: 3, value: packed }, packed][quantityForm],
      ];
      const after = Object.fromEntries(names.map((name, at) => [name, values[at]]));
      const schema = struct(quantityForm === 3 ? { [names[3]]: decimal(3) } : {});
      const flat = quantityForm === 3 ? { schema, payload: after } : after;
      const changed = connect({ before: schema, after: schema }, { op: 'u', before: after, after });
      const text = JSON.stringify([flat, event(flat), changed, event(changed)][envelope]);

      expect(records(prefix === null ? text : withPrefix(prefix, text))).toEqual([
        { lineId: 'L1', date, mode: 'merge', demand: { [product]: quantity } },
      ]);
    }),
    { seed: 15, numRuns: 300 },
  );
});

it('answers any JSON with a reading or a reason, never with a fault', () => {
  const name = fc.constantFrom(
    ...[
      'lineId',
      'line_id',
      'date',
      'demand',
      'productId',
      'quantity',
      'mode',
      'stock',
      'outletRoom',
      '__deleted',
      'scale',
    ],
    ...[
      'value',
      'op',
      'before',
      'after',
      'source',
      'schema',
      'payload',
      'fields',
      'field',
      'type',
      'name',
      'parameters',
    ],
  );
  const leaf = fc.constantFrom<unknown>(
    'L1',
    monday,
    'u',
    'd',
    'map',
    'merge',
    '{',
    'AfQ=',
    5,
    1e300,
    MONDAY_IN_DAYS,
    true,
    null,
    row,
    day,
    decimal(2),
  );
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 3 }, leaf, leaf, tie('object'), fc.array(tie('value'), { maxLength: 3 })),
    object: fc.dictionary(name, tie('value')),
  }));
  fc.assert(
    fc.property(
      fc.constantFrom({}, row, day),
      object,
      fc.constantFrom({}, reports),
      object,
      (base, message, sent, key) => {
        try {
          read({ ...base, ...message }, { ...sent, key });
        } catch (error) {
          expect(error).toMatchObject({ name: 'InputError' });
        }
      },
    ),
    { seed: 15, numRuns: 500 },
  );
});
