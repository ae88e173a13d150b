"""Prints what confluent-kafka's serializers write for one update, as JSON. The argument is the registry's address."""

import base64
import datetime
import decimal
import json
import sys

from confluent_kafka.schema_registry import Schema, SchemaReference, SchemaRegistryClient, header_schema_id_serializer
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.schema_registry.json_schema import JSONSerializer
from confluent_kafka.schema_registry.protobuf import ProtobufSerializer
from confluent_kafka.serialization import MessageField, SerializationContext
from google.protobuf.api_pb2 import Mixin

registry = SchemaRegistryClient({"url": sys.argv[1]})
DAY = datetime.date(2027, 1, 4)
DATE = {"type": "int", "logicalType": "date"}
DECIMAL = {"type": "bytes", "logicalType": "decimal", "precision": 12, "scale": 3}
messages = {}


def record(name, **fields):
    return {"type": "record", "name": name, "fields": [{"name": n, "type": t} for n, t in fields.items()]}


def avro(schema, **conf):
    return AvroSerializer(registry, json.dumps(schema), conf=conf)


def write(name, serializer, value, key_serializer=None):
    headers = []
    key = key_serializer(name, SerializationContext(name, MessageField.KEY, headers)) if key_serializer else None
    data = serializer(value(name), SerializationContext(name, MessageField.VALUE, headers))
    text = lambda raw: raw and base64.b64encode(raw).decode()
    messages[name] = {"key": text(key), "value": text(data), "headers": {n: text(v) for n, v in headers}}


day = record("Day", lineId="string", date=DATE, demand={"type": "map", "values": "double"}, revision=["null", "long"])
whole_day = lambda line: {"lineId": line, "date": DAY, "demand": {"P1": 12.5}, "revision": 3}
write("avro-day", avro(day), whole_day)
write("avro-id-in-header", avro(day, **{"schema.id.serializer": header_schema_id_serializer}), whole_day)

row = record("Row", date={"type": "long", "logicalType": "timestamp-micros"}, product_id="string", quantity=["null", DECIMAL])
noon = datetime.datetime(2027, 1, 4, 12, tzinfo=datetime.timezone.utc)
write("avro-row-with-key", avro(row), lambda _: {"date": noon, "product_id": "P1", "quantity": decimal.Decimal("12.500")}, avro("string"))

amount = {"type": "fixed", "name": "Amount", "size": 8, "logicalType": "decimal", "precision": 12, "scale": 2}
registry.register_schema("amount", Schema(json.dumps(amount), "AVRO"))
referring = record("Referring", LineId="string", Date=DATE, ProductId="string", Quantity="Amount")
write(
    "avro-reference",
    AvroSerializer(registry, Schema(json.dumps(referring), "AVRO", [SchemaReference("Amount", "amount", 1)])),
    lambda line: {"LineId": line, "Date": DAY, "ProductId": "P1", "Quantity": decimal.Decimal("12.50")},
)

json_schema = JSONSerializer(json.dumps({"title": "Day", "type": "object"}), registry)
write("json-schema", json_schema, lambda line: {"lineId": line, "date": "2027-01-04", "demand": {"P1": 12.5}})
write("protobuf", ProtobufSerializer(Mixin, registry), lambda line: Mixin(name=line, root="2027-01-04"))

print(json.dumps(messages))
