// Places an order twice with the whole handshake, so that the second call has bare bodies both ways.
const {createHash} = require('node:crypto');
const {readFileSync} = require('node:fs');
const {buffer} = require('node:stream/consumers');
const avro = require('avsc');

const CONTAINER = 'application/avro;framing=container';
const known = new Map();

function wireForm(schema, space = '') {
  const fullName = (name, within) => (name.includes('.') || !within ? name : `${within}.${name}`);
  const primitive = (name) => /^(null|boolean|int|long|float|double|bytes|string)$/.test(name);
  if (Array.isArray(schema)) return schema.map((branch) => wireForm(branch, space));
  if (typeof schema === 'string') return primitive(schema) ? schema : fullName(schema, space);
  const {type, symbols, size, logicalType} = schema;
  if (primitive(type) && !logicalType) return type;
  const name = schema.name && fullName(schema.name, schema.namespace ?? space);
  const inner = (part) => part && wireForm(part, name ? name.replace(/\.?[^.]*$/, '') : space);
  const fields = schema.fields?.map((field) => ({name: field.name, type: inner(field.type)}));
  const decimal = logicalType === 'decimal' && {precision: schema.precision, scale: schema.scale ?? 0};
  return {name, type, fields, symbols, items: inner(schema.items), values: inner(schema.values), size, logicalType, ...decimal};
}

const idOf = (schema) => createHash('sha256').update(JSON.stringify(wireForm(schema))).digest('hex').slice(0, 24);

async function post(url, schema, record) {
  const accept = `application/avro;known=${[...known.keys()].join('.') || 'none'}`;
  const send = (type, body) => fetch(url, {method: 'POST', headers: {'Content-Type': type, Accept: accept}, body});
  let response = await send(`application/avro;schema=${idOf(schema)}`, avro.Type.forSchema(schema).toBuffer(record));
  const retried = response.status === 415 && response.headers.get('Accept') === CONTAINER;
  if (retried) response = await send(CONTAINER, await buffer(new avro.streams.BlockEncoder(schema).end(record)));
  if (!response.ok) throw new Error(await response.text());

  const body = Buffer.from(await response.arrayBuffer());
  const id = response.headers.get('Content-Type').match(/schema=(\w+)/)?.[1];
  if (id) return {retried, bare: true, answer: known.get(id).fromBuffer(body)};
  const decoder = new avro.streams.BlockDecoder()
      .on('metadata', (type, codec, header) => known.set(idOf(JSON.parse(header.meta['avro.schema'])), type));
  return {retried, bare: false, answer: (await decoder.end(body).toArray())[0]};
}

async function main(url, schemaFile) {
  const schema = JSON.parse(readFileSync(schemaFile, 'utf8'));
  const price = Buffer.from([0x09, 0xbf]); // 24.95, as 2495 in big-endian bytes
  const order = {
    orderId: 'N-1', email: 'buyer@example.com', currency: 'EUR', placedAt: Date.now(),
    lineItems: [{sku: 'KET-1', name: 'Kettle', category: 'KITCHEN', quantity: 2, price}],
  };
  for (let call = 0; call < 2; call++) {
    const {retried, bare, answer} = await post(url, schema, order);
    console.log(answer.orderId, answer.status, answer.total.readIntBE(0, answer.total.length) / 100, {retried, bare});
  }
}

main(...process.argv.slice(2));
