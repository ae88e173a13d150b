/* eslint-disable no-control-regex -- These patterns match binary forms. */
const SEND_JSON = 'Send JSON, or Avro with a Schema Registry';

/** By their first bytes, read as Latin-1. The first that matches counts. */
const FORMS: [start: RegExp, reason: string][] = [
  [/^(\xef\xbb\xbf)?\s*<[?!\w]/, `XML. ${SEND_JSON}`],
  [/^Struct\{/, "a Kafka Connect row written by StringConverter. Set the connector's converter to JsonConverter"],
  [/^(UN[AB]|ISA\*)/, `an EDI document. ${SEND_JSON}`],
  [/^Obj\x01/, "an Avro container file. Send each record alone, with a Schema Registry's serializer"],
  [/^\xc3\x01/, "Avro's single-object encoding. Use a Schema Registry's serializer"],
  [/^\x03[\0\x05].{16}/s, "the form of the AWS Glue Schema Registry. Send JSON, or use Confluent's form"],
  [/^\x1f\x8b/, "gzip. Send it unpacked, and set the producer's compression.type instead"],
  [/^PK\x03\x04/, 'a workbook or a zip file. Upload a spreadsheet over HTTP, or publish it with `batch-planner send`'],
  [/^\xac\xed\0\x05/, `a serialized Java object. ${SEND_JSON}`],
  [/^[\x81-\x8f][\xa1-\xbf]\w/, `MessagePack. ${SEND_JSON}`],
  [/^[\xa1-\xb7\xbf][\x61-\x77]\w/, `CBOR. ${SEND_JSON}`],
];

export const PROTOBUF = `Protobuf, which is not read. ${SEND_JSON}`;
const CSV = 'CSV. Upload a spreadsheet over HTTP, or publish it with `batch-planner send`';

/** What bytes that are not JSON look like, and what to do about it. */
export function foreignForm(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 256);
  const known = FORMS.find(([pattern]) => pattern.test(start));
  if (known) return known[1];
  const binary = /[\0-\x08\x0e-\x1f]/.test(start);
  if (binary && isProtobuf(bytes)) return PROTOBUF;
  return !binary && /^[^{[\n]*[,;\t][^{[\n]*[,;\t]/.test(start) ? CSV : undefined;
}

/** Protobuf has no mark, but other bytes seldom divide exactly into its fields. */
export function isProtobuf(bytes: Buffer): boolean {
  let at = 0;
  const varint = (): number => {
    let value = 0;
    for (let weight = 1; at < bytes.length; weight *= 128) {
      const byte = bytes[at++]!;
      value += (byte & 127) * weight;
      if (byte < 128) return value;
    }
    return (at = NaN);
  };
  while (at < bytes.length) {
    const tag = varint();
    const wireType = tag < 8 ? undefined : tag % 8;
    if (wireType === 0) varint();
    else if (wireType === 1) at += 8;
    else if (wireType === 2) at = varint() + at;
    else if (wireType === 5) at += 4;
    else return false;
  }
  return at > 0 && at === bytes.length;
}

/** The same for JSON from the tools that capture changes in a form other than Debezium's. */
export function foreignChange(message: Record<string, unknown>): string | undefined {
  if (!('table' in message)) return undefined;
  if ('op_type' in message) return "Oracle GoldenGate's";
  if ('database' in message && 'type' in message && 'data' in message) return "Maxwell's or Canal's";
  return undefined;
}
