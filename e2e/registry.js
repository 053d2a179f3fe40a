// An independent client of Confluent's format writes what the service reads, and reads what it writes.
// Usage: registry.js REGISTRY_URL CONFIRMATIONS_URL
const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {SchemaRegistry} = require('@kafkajs/confluent-schema-registry');

const CONFLUENT = 'application/avro;framing=confluent';

async function main(host, confirmations) {
  const registry = new SchemaRegistry({host});
  const schema = readFileSync('sample-order-service/src/main/avro/Order.avsc', 'utf8');
  const {id} = await registry.register({type: 'AVRO', schema}, {subject: 'orders-value'});
  const body = await registry.encode(id, {
    orderId: 'K-1', email: 'buyer@example.com', currency: 'EUR', placedAt: 1, giftNote: 'unknown to the service',
    lineItems: [{sku: 'KET-1', name: 'Kettle', category: 'KITCHEN', quantity: 2, price: Buffer.from([0x09, 0xbf])}],
  });
  const headers = {'Content-Type': CONFLUENT, Accept: CONFLUENT};
  const response = await fetch(`${confirmations}/confirmations`, {method: 'POST', headers, body});
  assert.equal(response.headers.get('Content-Type'), CONFLUENT);
  const answer = await registry.decode(Buffer.from(await response.arrayBuffer()));
  assert.deepEqual([answer.orderId, answer.status, answer.total.readInt16BE()], ['K-1', 'CONFIRMED', 4990]);
}

main(...process.argv.slice(2));
