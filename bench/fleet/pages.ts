import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import config from '@/playwright.config';
import type { Bench } from '../suite';
import { POLL_MS, type Watch } from './watch';

const SAMPLES = 4;

/** Opens a page in a browser with an empty cache. Gives the query of its event stream. */
export async function measurePage({ report }: Bench, watch: Watch, name: string, path: string): Promise<string> {
  const browser = await chromium.launch(config.use?.launchOptions);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    const devTools = await page.context().newCDPSession(page);
    await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });
    let histories = 0;
    page.on('request', (request) => {
      if (new URL(request.url()).pathname.endsWith('/history')) histories++;
    });
    // The stream belongs to a shared worker, whose requests a page does not report.
    await page.addInitScript(`SharedWorker = class extends SharedWorker {
      constructor(...given) {
        super(...given);
        this.port.addEventListener('message', ({ data }) => data.name === 'figures' && (self.lastFigures = data));
      }
    }`);
    const busyMs = async () => {
      const { metrics } = await devTools.send('Performance.getMetrics');
      return 1000 * (metrics.find((metric) => metric.name === 'TaskDuration')?.value ?? Number.NaN);
    };

    await page.goto(watch.url + path, { waitUntil: 'commit' });
    const line = path === '/' ? 'fieldset path[fill=none][d*=L]' : '[data-layer=line][d*=L]';
    const drawn = await page.waitForFunction(
      (selector) => document.querySelector(selector) && performance.now(),
      line,
      { timeout: 120_000 },
    );
    const firstChartMs = Number(await drawn.jsonValue());
    const scriptBytes = await page.evaluate(() =>
      (performance.getEntriesByType('resource') as PerformanceResourceTiming[])
        .filter(({ name }) => new URL(name).pathname.endsWith('.js'))
        .reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0),
    );
    const between = async (rounds: number) => {
      for (let round = 0; round < rounds; round++) await watch.nextRound();
      await sleep(POLL_MS * 0.7);
      return busyMs();
    };
    const before = await between(1);
    const perSample = ((await between(SAMPLES)) - before) / SAMPLES;
    const figures = await page.evaluate<{ data: string; query: Record<string, string> }>('lastFigures');

    report({ name: `${name}: first chart`, value: firstChartMs, unit: 'ms' });
    report({ name: `${name}: JavaScript`, value: scriptBytes / 1024, unit: 'kB', note: 'as sent, until then' });
    report({ name: `${name}: main thread`, value: perSample, unit: 'ms', note: 'CPU time for each sample' });
    report({
      name: `${name}: a sample`,
      value: figures.data.length / 1024,
      unit: 'kB',
      note: `history requests: ${histories}`,
    });
    return String(new URLSearchParams(figures.query));
  } finally {
    await browser.close();
  }
}
