'use strict';

const element = (id) => document.getElementById(id);
const whole = (value) => value.toLocaleString('en');
const fraction = (value) => value.toFixed(2);
const ORDER_SERVICE_DOWN = 'The order service is not answering.';

async function get(path, accept = 'application/json') {
  const response = await fetch(path, {headers: {Accept: accept}}).catch(() => {
    throw new Error(ORDER_SERVICE_DOWN);
  });
  if (!response.ok) {
    const problem = await response.json().catch(() => ({}));
    throw new Error(problem.detail ?? `The order service answered ${response.status}.`);
  }
  return response;
}

function showError(error) {
  element('error').textContent = error.message;
  element('error').hidden = false;
}

function drawBars(id, rows, format, series) {
  const chart = echarts.getInstanceByDom(element(id)) ?? echarts.init(element(id), null, {renderer: 'svg'});
  chart.setOption({
    animation: false,
    color: ['#1f5fbf', '#9db7dd'],
    legend: {top: 0, right: 0, selectedMode: false},
    grid: {top: 28, right: 52, bottom: 0, left: 112},
    xAxis: {type: 'value', show: false},
    yAxis: {type: 'category', inverse: true, axisTick: {show: false}, data: rows.map((row) => row.format)},
    series: Object.entries(series).map(([name, key]) => ({
      name,
      type: 'bar',
      barGap: '8%',
      data: rows.map((row) => row[key]),
      label: {show: true, position: 'right', formatter: ({value}) => format(value)},
    })),
  });
  chart.resize();
}

function tableRow(row) {
  const line = document.createElement('tr');
  const add = (text, className = '') => Object.assign(line.insertCell(), {textContent: text, className});
  add(row.format);
  [row.requestBytes, row.responseBytes, row.exchangeBytes].forEach((count) => add(whole(count)));
  for (const saving of [row.exchangeSavingVsJson, row.exchangeSavingVsGzippedJson]) {
    add(`${saving.toFixed(1)}%`, saving > 0 ? 'gain' : saving < 0 ? 'loss' : '');
  }
  [row.p50Millis, row.p99Millis].forEach((millis) => add(fraction(millis)));
  return line;
}

function summary(rows) {
  const find = (format) => rows.find((row) => row.format === format);
  const words = (saving) => `${Math.abs(saving).toFixed(0)}% ${saving < 0 ? 'larger' : 'smaller'}`;
  const time = (format) => `${find(format).p50Millis.toFixed(1)} ms`;
  const avro = find('Avro');
  return `At ${whole(avro.lines)} lines, a call in Avro with a dictionary is `
      + `${words(find('Avro + dictionary').exchangeSavingVsJson)} than in JSON and `
      + `${words(find('Avro + dictionary').exchangeSavingVsGzippedJson)} than in gzipped JSON. `
      + `Over ${avro.link} it takes ${time('Avro + dictionary')}, `
      + `against ${time('JSON')} in JSON and ${time('JSON + gzip')} in gzipped JSON. `
      + `Uncompressed Avro is ${words(avro.exchangeSavingVsJson)} than JSON and `
      + `${words(avro.exchangeSavingVsGzippedJson)} than gzipped JSON.`;
}

function showResults(rows) {
  element('summary').textContent = summary(rows);
  element('calls').textContent = whole(rows[0].calls);
  element('rows').replaceChildren(...rows.map(tableRow));
  element('results').hidden = false;
  const sizes = rows.map((row) => ({...row, bodyBytes: row.requestBytes + row.responseBytes}));
  drawBars('bytes', sizes, whole, {'Both bodies': 'bodyBytes', 'With headers': 'exchangeBytes'});
  drawBars('latency', rows, fraction, {p50: 'p50Millis', p99: 'p99Millis'});
}

async function showProgress() {
  const {done, total, phase} = await (await get('compare/progress')).json();
  if (total > 0 && !element('progress').hidden) {
    element('phase').textContent = phase;
    element('progress').value = done / total;
  }
}

function setRunning(running) {
  element('run').disabled = element('lines').disabled = element('link').disabled = running;
  element('phase').textContent = '';
  element('progress').hidden = !running;
  element('progress').value = 0;
}

async function run(event) {
  event.preventDefault();
  element('error').hidden = element('results').hidden = true;
  setRunning(true);
  // The comparison's own request reports a failure.
  const poll = setInterval(() => showProgress().catch(() => {}), 400);
  try {
    const query = new URLSearchParams({lines: element('lines').value, link: element('link').value, rounds: 200, brief: true});
    showResults(await (await get(`compare?${query}`)).json());
  } catch (error) {
    showError(error);
  } finally {
    clearInterval(poll);
    setRunning(false);
  }
}

function hexDump(bytes) {
  const lines = [];
  for (let at = 0; at < bytes.length; at += 8) {
    const row = [...bytes.subarray(at, at + 8)];
    const hex = row.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
    const text = row.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '.')).join('');
    lines.push(`${at.toString(16).padStart(5, '0')}  ${hex.padEnd(23)}  ${text}`);
  }
  return lines.join('\n');
}

async function showOrder() {
  const lines = element('lines').value;
  const pretty = (bytes) => JSON.stringify(JSON.parse(new TextDecoder().decode(bytes)), null, 2);
  const views = [['json', 'application/json', pretty], ['avro-json', 'application/avro+json', pretty], ['avro', 'application/avro', hexDump]];
  for (const [id, type, render] of views) {
    const bytes = new Uint8Array(await (await get(`orders/sample?lines=${lines}`, type)).arrayBuffer());
    if (lines === element('lines').value) {
      element(id).textContent = render(bytes);
      element(`${id}-size`).textContent = `${whole(bytes.length)} bytes`;
    }
  }
}

element('controls').addEventListener('submit', run);
element('lines').addEventListener('change', () => {
  element('results').hidden = true;
  showOrder().catch(showError);
});
element('link').addEventListener('change', () => {
  element('results').hidden = true;
});
addEventListener('resize', () => ['bytes', 'latency'].forEach((id) => echarts.getInstanceByDom(element(id))?.resize()));
showOrder().catch(showError);
