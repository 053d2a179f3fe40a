// Sends good and bad requests on eight connections, and checks every answer.
// Usage: soak.js ORDERS CONFIRMATIONS SECONDS|fill
const assert = require('node:assert/strict');
const {readFileSync} = require('node:fs');
const {buffer} = require('node:stream/consumers');
const {gzipSync} = require('node:zlib');
const avro = require('avsc');

const [orders, confirmations, seconds] = process.argv.slice(2);
const schema = JSON.parse(readFileSync('sample-order-service/src/main/avro/Order.avsc', 'utf8'));
const type = avro.Type.forSchema(schema);
const bomb = gzipSync(Buffer.alloc(17 << 20));
const statuses = {};
let serial = 0;
let seed = 1;

const below = (bound) => (seed = (seed * 48271) % 2147483647) % bound;
const stranger = (name) => ({...schema, fields: [...schema.fields, {name, type: 'int', default: 0}]});
const container = (of, record) => buffer(new avro.streams.BlockEncoder(of).end(record));

async function post(url, contentType, body, encoding = 'identity') {
  const headers = {'Content-Type': contentType, 'Content-Encoding': encoding, Accept: 'application/json'};
  const response = await fetch(url, {method: 'POST', headers, body});
  statuses[response.status] = (statuses[response.status] ?? 0) + 1;
  return {status: response.status, answer: await response.json()};
}

async function oneCall() {
  const orderId = `S-${serial++}-é`;
  const line = {sku: 'KET-1', name: 'Kettle', description: null, category: 'KITCHEN', quantity: 2, price: Buffer.from([100])};
  const lineItems = Array(1 + below(40)).fill(line);
  const order = {orderId, cartUrl: null, email: 'e', currency: 'EUR', placedAt: 1, giftNote: null, lineItems};
  const url = below(2) ? `${orders}/orders` : `${confirmations}/confirmations`;
  const [contentType, body] = [
    () => ['application/json', Buffer.from(JSON.stringify({...order, lineItems: lineItems.map(() => ({...line, price: 1}))}))],
    () => ['application/avro+json', Buffer.from(type.toString(order))],
    () => ['application/avro', container(type, order)],
    () => ['application/avro', container(stranger(`x${process.pid}_${serial}`), order)],
    () => ['application/avro', url.startsWith(orders) ? type.toBuffer(order) : container(type, order)],
  ][below(5)]();
  const bytes = await body;
  const kind = below(200);
  if (kind < 120) {
    const {status, answer} = kind < 90 ? await post(url, contentType, bytes) : await post(url, contentType, gzipSync(bytes), 'gzip');
    assert.deepEqual([status, answer.orderId, answer.total], [200, orderId, 2 * lineItems.length]);
  } else if (kind < 150) {
    assert.equal((await post(url, contentType, bytes.subarray(0, below(bytes.length)))).status, 400);
  } else if (kind < 185) {
    // A changed byte may still give a valid order.
    bytes[below(bytes.length)] = below(256);
    const {status, answer} = await post(url, contentType, bytes);
    assert.ok([200, 400, 413, 415, 422].includes(status), JSON.stringify(answer));
  } else if (kind < 199) {
    assert.equal((await post(url, `application/avro;schema=${serial}`, bytes)).status, 415);
  } else {
    assert.equal((await post(url, contentType, bomb, 'gzip')).status, 413);
  }
}

// More new schemas than a service keeps, so that its cache is full however slow the machine is.
async function fillCaches() {
  const order = {orderId: '', email: '', currency: '', placedAt: 1, lineItems: []};
  for (let i = 0; i < 1200; i++) {
    const body = await container(stranger(`fill${i}`), order);
    const urls = [`${orders}/orders`, `${confirmations}/confirmations`];
    const calls = await Promise.all(urls.map((url) => post(url, 'application/avro', body)));
    assert.deepEqual(calls.map((call) => call.status), [200, 200]);
  }
}

async function main() {
  if (seconds === 'fill') return fillCaches();
  const end = Date.now() + 1000 * seconds;
  await Promise.all(Array.from({length: 8}, async () => {
    while (Date.now() < end) await oneCall();
  }));
  console.log('Answers by status:', statuses);
}

main();
