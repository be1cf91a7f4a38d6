import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PrometheusSettings } from '@/lib/config/history-settings';
import { CONTENT_TYPE, Exposition } from '@/lib/model/exposition';
import { metricNames } from '@/lib/model/metrics';
import { startPrometheus } from '@/lib/servers/prometheus';
import { historyContract, type Poll, polls, roundOf, START } from '../testing/contract';
import { HOUR, MINUTE } from '../tiers';
import { ChartFigures } from './chart-figures';
import { PrometheusHistory } from './prometheus-history';

// A year cannot be waited for, so Prometheus scrapes many of the product's pages at once, each line with its time.
const pages: string[] = [];
const target = createServer((_, response) =>
  response.setHeader('content-type', CONTENT_TYPE).end(pages.splice(0).join('')),
);
let url = '';
let runs = 0;
let stop = async () => {};

beforeAll(async () => {
  await once(target.listen(0, '127.0.0.1'), 'listening');
  const job = {
    scrape_interval: '200ms',
    static_configs: [{ targets: [`127.0.0.1:${target.address().port}`] }],
  };
  // It takes samples as old as half a block.
  const span = ['min-block-duration', 'max-block-duration', 'retention.time'].map(
    (flag) => `--storage.tsdb.${flag}=99y`,
  );
  const prometheus = await startPrometheus(job, span);
  url = `http://127.0.0.1:${prometheus.port}`;
  stop = prometheus.stop;
});
afterAll(async () => {
  await stop();
  target.close();
});

function scrapesOf(past: Poll[], scrapeMs: number, labels: string): string {
  const figures = new ChartFigures(() => scrapeMs);
  const texts = past.flatMap((poll) => {
    figures.record(poll.time, roundOf(poll));
    const page = new Exposition();
    figures.expose(page, 'web');
    const text = page
      .text()
      .replace(/^#.*\n/gm, '')
      .replaceAll('{cluster=', `{${labels},cluster=`);
    const times = [];
    for (let time = Math.ceil(poll.time / scrapeMs) * scrapeMs; time < poll.time + poll.pollMs; time += scrapeMs) {
      times.push(text.replaceAll('\n', ` ${time}\n`));
    }
    return times;
  });
  return texts.join('');
}

/** The history of what these instances polled. Each run has a label of its own. */
async function scraped(instances: Poll[][], scrapeMs: number, toldMs = scrapeMs) {
  const run = String(++runs);
  const page = [
    ...instances.map((past, at) => scrapesOf(past, scrapeMs, `run="${run}",instance="${at}"`)),
    `scraped{run="${run}"} 1 ${START}\n`,
  ].join('');
  const stored = async () => {
    // A scrape that a busy machine lets time out is lost, so the page is offered until it is stored.
    pages[0] = page;
    const reply = await fetch(`${url}/api/v1/query?query=scraped{run="${run}"}&time=${START / 1000}`);
    return (await reply.json()).data.result.length;
  };
  await expect.poll(stored, { timeout: 50_000 }).toBe(1);
  pages.length = 0;
  return new PrometheusHistory({
    ...PrometheusSettings.parse({ url, labels: { run }, timeout: '1m' }),
    scrapeInterval: toldMs,
  });
}

historyContract((past) => scraped([past], Math.min(...past.map(({ pollMs }) => pollMs), 3 * HOUR)));

const range = { cluster: 'web', from: START, to: START + HOUR };

test('every figure comes back, for a node and for the totals, and a pair of instances is not added up', async () => {
  const figures = {
    ...Object.fromEntries(metricNames.map((name, at) => [name, at])),
    hitsPerSec: 3,
    missesPerSec: 1,
    hitRatio: 0.75,
  };
  const past = polls(START, MINUTE, 2000, () => figures);
  const history = await scraped([past, past.slice(0, 15)], 10_000);
  for (const node of ['a', undefined]) {
    expect((await history.read({ ...range, node })).points).toMatchObject(Array(6).fill(figures));
  }
});

test('a spike between two scrapes is in the peak and in the mean', async () => {
  const past = polls(START, MINUTE, 2000, (at) => ({ evictionsPerSec: at === 7 ? 500 : 0 }));
  const { points } = await (await scraped([past], 10_000)).read(range);
  expect(points.map(({ evictionsPerSec }) => evictionsPerSec)).toEqual([0, 0, 100, 0, 0, 0]);
  expect(points[2].peaks.evictionsPerSec).toBe(500);
});

test('scrapes that are rarer than the settings say make no gaps', async () => {
  const history = await scraped([polls(START, 5 * MINUTE, 2000, () => ({ items: 1 }))], MINUTE, 15_000);
  const { points, stepMs } = await history.read(range);
  expect([points.map(({ items }) => items), stepMs]).toEqual([[1, 1, 1, 1, 1], MINUTE]);
});

test('an id stays text on the page and in the query', async () => {
  const ids = ['a"} or up{b="', 'a\\', 'a\nb', 'é.*'];
  const nodes = Object.fromEntries(ids.map((id, at) => [id, { items: at }]));
  const history = await scraped([[{ time: START, pollMs: 2000, nodes }]], 2000);
  for (const [items, node] of ids.entries()) {
    expect((await history.read({ ...range, node })).points).toMatchObject([{ items }]);
  }
});
