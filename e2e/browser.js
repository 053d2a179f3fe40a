// Drives the comparison page and both Swagger UIs in Chromium, then stops the confirmation service and looks again.
// Usage: browser.js ORDERS_URL CONFIRMATIONS_URL CONFIRMATION_PID. Screenshots go to target/screenshots.
// With --picture ORDERS_URL FILE, it only takes the README's picture.
const assert = require('node:assert/strict');
const {execSync} = require('node:child_process');
const {chromium} = require('playwright-core');

const shot = (page, name) => page.screenshot({path: `target/screenshots/${name}.png`, fullPage: true});

async function run(page) {
  await page.click('#run');
  await page.waitForSelector('#results:not([hidden])', {timeout: 180_000});
}

async function picture(page, orders, path) {
  await page.goto(orders);
  await run(page);
  const {y, height} = await page.locator('#results').boundingBox();
  await page.screenshot({path, fullPage: true, clip: {x: 0, y: 0, width: 1200, height: y + height + 12}});
}

async function comparison(page, orders) {
  await page.goto(orders);
  await Promise.all([run(page), page.waitForFunction(() => document.getElementById('progress').value > 0)]);
  assert.equal(await page.locator('#rows tr').count(), 7);
  assert.match(await page.textContent('#summary'), /At 100 lines.* \d+% smaller than in JSON.* Over 10 Mbit\/s/);
  for (const chart of ['#bytes', '#latency']) {
    assert.match(await page.textContent(`${chart} svg`), /Avro \+ dictionary/);
  }
  const avroBytes = await page.textContent('#rows tr:nth-child(4) td:nth-child(2)');
  assert.equal(await page.textContent('#avro-size'), `${avroBytes} bytes`);
  assert.match(await page.textContent('#json'), /<b>Happy birthday<\/b>/);
  assert.equal(await page.locator('pre b').count(), 0);
  assert.match(await page.textContent('#avro'), /^00000 {2}48 /);
  await shot(page, 'desktop');

  await page.setViewportSize({width: 375, height: 740});
  await page.selectOption('#link', 'loopback');
  await page.selectOption('#lines', '3');
  await run(page);
  assert.match(await page.textContent('#summary'), /At 3 lines.* Over loopback/);
  await page.waitForFunction(() => document.documentElement.scrollWidth <= 375);
  await shot(page, 'phone');
}

async function tryItOut(page, base, path, name) {
  await page.setViewportSize({width: 1200, height: 900});
  await page.goto(`${base}/swagger-ui/index.html`);
  const operation = page.locator('.opblock-post', {has: page.locator(`[data-path="${path}"]`)});
  await operation.locator('.opblock-summary-control').click();
  await operation.locator('.try-out__btn').click();
  const types = await operation.locator('.body-param-content-type option').allTextContents();
  assert.deepEqual(types.sort(), ['application/avro', 'application/avro+json', 'application/json']);
  await operation.locator('.execute').click();
  assert.match(await operation.locator('.live-responses-table .response').textContent(), /^200.*"total": 49\.9/s);
  await shot(page, name);
  assert.doesNotMatch(await (await fetch(`${base}/v3/api-docs`)).text(), /specificData|classSchema|Conversion|"parallel"/);
}

async function outage(page, orders, confirmationPid) {
  process.kill(Number(confirmationPid), 'SIGKILL');
  await page.goto(orders);
  await page.click('#run');
  assert.equal(await page.textContent('#error:not([hidden])'), 'The confirmation service is not answering.');
  await shot(page, 'outage');
}

async function check(page, orders, confirmations, confirmationPid) {
  await comparison(page, orders);
  await tryItOut(page, orders, '/orders', 'swagger-orders');
  await tryItOut(page, confirmations, '/confirmations', 'swagger-confirmations');
  await outage(page, orders, confirmationPid);
}

async function main(args) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? execSync('command -v chromium').toString().trim(),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
  try {
    const page = await browser.newPage({viewport: {width: 1200, height: 900}});
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    await page.route((url) => url.hostname !== '127.0.0.1', (route) => {
      faults.push(`Not offline: ${route.request().url()}`);
      return route.abort();
    });
    await (args[0] === '--picture' ? picture(page, ...args.slice(1)) : check(page, ...args));
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

main(process.argv.slice(2));
