"""Has real encoders write lib/values/fixtures/encoders.jsonl. On Debian:

apt-get install python3-{snappy,crc32c,bson,cbor2,protobuf,cachelib} xz-utils php-cli php-symfony-cache
/usr/bin/python3 scripts/encoders/write.py
"""

import base64
import datetime
import decimal
import json
import pickle
import random
import subprocess
import uuid
import zlib
from pathlib import Path

import bson
import cbor2
import crc32c
import snappy
from cachelib.serializers import RedisSerializer
from google.protobuf import struct_pb2, timestamp_pb2, type_pb2, wrappers_pb2

# The checksum of python-snappy 0.5, which its frames need, fails on Python 3.10 and later.
snappy.snappy._crc32c = crc32c.crc32c

HERE = Path(__file__).parent
rows = []


def add(name, data, layers, contains=(), value=None):
    row = {"id": name, "flags": None, "layers": layers.split(), "contains": list(contains)}
    if value is not None:
        row["value"] = value
    rows.append({**row, "base64": base64.b64encode(data).decode()})


def run(*command, given=b""):
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, check=True).stdout


chance = random.Random(1)
words = ["alpine", "jacket", "Zoë", "日本", "order", "shipped", "a", "pending"]
prose = " ".join(chance.choice(words) + str(chance.randrange(30)) for _ in range(300))
user = {"id": 7, "name": "Zoë", "roles": ["admin", "editor"], "active": True, "score": 1.5, "boss": None}
document = json.dumps(user).encode()
page = ("<li>Zoë's jacket</li>\n" * 3500 + "the end").encode()
noise = chance.randbytes(600)
when = datetime.datetime(2024, 5, 6, 7, 8, 9, tzinfo=datetime.timezone.utc)
identifier = uuid.UUID("12345678-9abc-4ef0-8234-56789abcdef0")

add("snappy-hello", snappy.compress(b"hello world"), "snappy text", value="hello world")
add("snappy-prose", snappy.compress(prose.encode()), "snappy text", value=prose)
add("snappy-pickle", snappy.compress(pickle.dumps(user, 4)), "snappy pickle", value=user)
add("snappy-session", snappy.compress(b'user|s:4:"Zo\xc3\xab";'), "snappy php-session", value={"user": "Zoë"})
add("snappy-frames", snappy.StreamCompressor().add_chunk(page), "snappy text", ["jacket</li>\nthe end"])
add("snappy-frames-stored", snappy.StreamCompressor().add_chunk(document), "snappy json", value=user)

add("deflate-prose", zlib.compress(prose.encode(), wbits=-15), "deflate text", value=prose)
add("deflate-json", zlib.compress(document, wbits=-15), "deflate json", value=user)
add("deflate-stored", zlib.compress(document, 0, wbits=-15), "deflate json", value=user)

for name, options in {
    "default": [],
    "fast": ["-0", "--check=crc32"],
    "blocks": ["--block-size=1000", "--threads=2", "--check=sha256"],
    "properties": ["--lzma2=lc=1,lp=2,pb=4", "--check=none"],
}.items():
    add(f"xz-{name}", run("xz", *options, given=prose.encode()), "xz text", value=prose)
add("xz-streams", run("xz", given=b"one, ") + bytes(4) + run("xz", given=b"two"), "xz text", value="one, two")
add("xz-pickle", run("xz", given=pickle.dumps([noise, "last"], 4)), "xz pickle", ['"last"'])
# A chunk holds at most 2 MiB, so the second goes on with the state of the first.
add("xz-chunks", run("xz", given=page * 28), "xz text", ["the end<li>"])

add("bson-plain", bson.encode(user), "bson", value=user)
add(
    "bson-types",
    bson.encode(
        {
            "_id": bson.ObjectId("65f1c0ffee0123456789abcd"),
            "10": bson.Int64(2**63 - 1),
            "2": when,
            "prices": [bson.Decimal128(text) for text in ["19.90", "-0.001", "1E+30", "NaN"]],
            "uuid": bson.Binary(identifier.bytes, 4),
            "raw": b"a\xff",
            "pattern": bson.Regex("^a", "i"),
            "oplog": bson.Timestamp(1714979289, 3),
            "code": bson.Code("f(x)", {"x": 1}),
            "ends": [bson.MinKey(), bson.MaxKey()],
        }
    ),
    "bson",
    [
        "ObjectId(65f1c0ffee0123456789abcd)",
        '"10": 9223372036854775807,\n  "2": date(2024-05-06T07:08:09Z)',
        *(f"Decimal128({text})" for text in ["19.90", "-0.001", "1E30", "NaN"]),
        f"UUID({identifier})",
        'b"a\\xff"',
        "regex(/^a/i)",
        "Timestamp(1714979289, 3)",
        "f(x)",
        "MaxKey",
    ],
)

add("cbor-map", cbor2.dumps(user), "cbor", value=user)
add("cbor-list", cbor2.dumps([user, user], canonical=True), "cbor", value=[user, user])
add("cbor-self-described", cbor2.dumps(cbor2.CBORTag(55799, [1, 2])), "cbor", value=[1, 2])
add(
    "cbor-types",
    cbor2.dumps(
        {
            "large": [2**64 - 1, -(2**64), 2**70, -(2**70)],
            "when": when,
            "uuid": identifier,
            "set": {1},
            "price": decimal.Decimal("19.90"),
            "rest": [b"a\xff", cbor2.undefined, cbor2.CBORSimpleValue(99)],
        },
        datetime_as_timestamp=True,
    ),
    "cbor",
    [
        *(f" {number}" for number in [2**64 - 1, -(2**64), 2**70, -(2**70)]),
        "date(2024-05-06T07:08:09Z)",
        f"UUID({identifier})",
        "set [",
        "tag 4 [",
        'b"a\\xff"',
        "undefined",
        "simple(99)",
    ],
)

fields = [type_pb2.Field(kind=9, number=-1, name="naïve"), type_pb2.Field(kind=3, number=300, name="id")]
message = type_pb2.Type(name="shop.User", fields=fields, oneofs=["contact"]).SerializeToString()
shown = ['"1": "shop.User"', '"3": -1,\n    "4": "naïve"\n  },\n  "2": {', '"3": 300', '"3": "contact"']
add("protobuf-nested", message, "protobuf", shown)
add("protobuf-snappy", snappy.compress(message), "snappy protobuf", shown)
numbers = struct_pb2.ListValue(values=[struct_pb2.Value(number_value=1.5), struct_pb2.Value(string_value="Zoë")])
add("protobuf-double", numbers.SerializeToString(), "protobuf", ["fixed64(4609434218613702656 or 1.5)", "Zoë"])
add("protobuf-too-little", timestamp_pb2.Timestamp(seconds=1714979289).SerializeToString(), "binary")
add("protobuf-too-little-float", wrappers_pb2.FloatValue(value=0.1).SerializeToString(), "binary")

add("flask-caching", RedisSerializer().dumps(user), "pickle", value=user)
add("json-byte-order-mark", json.dumps(user).encode("utf-8-sig"), "json", ['"name": "Zoë"'])
add("json-string", json.dumps("héllo").encode(), "json", value="héllo")

php = {name: base64.b64decode(data) for name, data in json.loads(run("php", HERE / "write.php")).items()}
item = ["CacheItem {", '"name": "Zoë"', '"expiry": date(2040-01-02T03:04:05Z)']
for name, layers, contains in [
    ("symfony-expiry", "php-serialize", item),
    ("symfony-deflate", "deflate php-serialize", item),
    ("symfony-tags", "symfony php-serialize", [*item, "team-3"]),
    ("symfony-tags-deflate", "symfony deflate php-serialize", [*item, "team-3"]),
    ("php-binary-session", "php-session", ['"logged_in": true', '"name": "Zoë"']),
]:
    add(name, php[name], layers, contains)

lines = (json.dumps(row, ensure_ascii=False) + "\n" for row in rows)
(HERE / "../../lib/values/fixtures/encoders.jsonl").write_text("".join(lines), "utf-8")
