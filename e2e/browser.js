// Drives the comparison page and both Swagger UIs in Chromium, then stops the confirmation service and looks again.
// Usage: browser.js ORDERS_URL CONFIRMATIONS_URL CONFIRMATION_PID. Screenshots go to target/screenshots.
const assert = require('node:assert/strict');
const {execSync} = require('node:child_process');
const {chromium} = require('playwright-core');

const [orders, confirmations, confirmationPid] = process.argv.slice(2);
const shot = (page, name) => page.screenshot({path: `target/screenshots/${name}.png`, fullPage: true});

async function comparison(page) {
  await page.goto(orders);
  await page.click('#run');
  await page.waitForFunction(() => document.getElementById('progress').value > 0);
  await page.waitForSelector('#results:not([hidden])', {timeout: 180_000});
  assert.equal(await page.locator('#rows tr').count(), 6);
  assert.match(await page.textContent('#summary'), /At 100 lines, Avro is \d+% smaller than JSON/);
  for (const chart of ['#bytes', '#latency']) {
    assert.match(await page.textContent(`${chart} svg`), /Avro \+ gzip/);
  }
  const avroBytes = await page.textContent('#rows tr:nth-child(5) td:nth-child(5)');
  assert.equal(await page.textContent('#avro-size'), `${avroBytes} bytes`);
  assert.match(await page.textContent('#json'), /<b>Happy birthday<\/b>/);
  assert.equal(await page.locator('pre b').count(), 0);
  assert.match(await page.textContent('#avro'), /^00000 {2}48 /);
  await shot(page, 'desktop');

  await page.setViewportSize({width: 375, height: 740});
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

async function outage(page) {
  process.kill(Number(confirmationPid), 'SIGKILL');
  await page.goto(orders);
  await page.click('#run');
  assert.equal(await page.textContent('#error:not([hidden])'), 'The confirmation service is not answering.');
  await shot(page, 'outage');
}

async function main() {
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
    await comparison(page);
    await tryItOut(page, orders, '/orders', 'swagger-orders');
    await tryItOut(page, confirmations, '/confirmations', 'swagger-confirmations');
    await outage(page);
    assert.deepEqual(faults, []);
  } finally {
    await browser.close();
  }
}

main();
