"""Places an order in Avro containers, which carry their schemas and so need no handshake."""
import io
import sys
import urllib.request
from datetime import datetime, timezone
from decimal import Decimal

import avro.schema
from avro.datafile import DataFileReader, DataFileWriter
from avro.io import DatumReader, DatumWriter

CONTAINER = "application/avro;framing=container"
url, schema_file = sys.argv[1:]

body = io.BytesIO()
with open(schema_file, encoding="utf-8") as text:
    writer = DataFileWriter(body, DatumWriter(), avro.schema.parse(text.read()))
writer.append({
    "orderId": "P-1", "email": "buyer@example.com", "currency": "EUR", "placedAt": datetime.now(timezone.utc),
    "lineItems": [{"sku": "KET-1", "name": "Kettle", "category": "KITCHEN", "quantity": 2, "price": Decimal("24.95")}],
})
writer.flush()

request = urllib.request.Request(url, body.getvalue(), {"Content-Type": CONTAINER, "Accept": CONTAINER})
with urllib.request.urlopen(request) as response:
    for confirmation in DataFileReader(io.BytesIO(response.read()), DatumReader()):
        print(confirmation["orderId"], confirmation["status"], confirmation["total"])
