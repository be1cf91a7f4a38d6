/** Takes the manual's screenshots from the demo: `npm run build && npx tsx scripts/screenshots.ts`. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium, type Page } from '@playwright/test';
import { links } from '@/lib/client/links';
import type { Alert } from '@/lib/model/alert';
import { findProgram, programs } from '@/lib/servers/system-packages.mjs';

/** Long enough to fill the charts' five minutes. */
const WARM_UP_MS = Number(process.env.WARM_UP_SEC ?? 300) * 1000;
/** For one part of a page to start loading after another has ended. */
const SETTLE_MS = 2000;

async function addressIn(output: Readable): Promise<string> {
  for await (const line of createInterface(output)) {
    const [url] = /http:\/\/\S+/.exec(line) ?? [];
    if (url) return url;
  }
  throw new Error('The demo ended before it gave its address');
}

async function pagesOf(url: string): Promise<Record<string, string>> {
  const read = async <Reply>(path: string) => (await (await fetch(`${url}/api/v1${path}`)).json()) as Reply;
  const { alerts } = await read<{ alerts: Alert[] }>('/alerts');
  const alert = alerts.find(({ state, diagnosis }) => state === 'firing' && diagnosis?.victims.length);
  if (!alert) throw new Error('The demo has no diagnosed alert yet. Raise WARM_UP_SEC');
  return {
    alert: links.alert(alert.id),
    cluster: links.cluster('web', { range: '5m' }),
    keys: links.keys('web', { q: 'user:orders:', by: 'prefix' }),
  };
}

async function settled(page: Page): Promise<void> {
  const loading = page.getByRole('status', { name: 'Loading' });
  do {
    await loading.first().waitFor({ state: 'hidden' });
    await sleep(SETTLE_MS);
  } while (await loading.count());
}

async function main(): Promise<void> {
  const browser = await chromium.launch({
    executablePath: findProgram(programs.chromium) ?? undefined,
    // Grey edges on letters make for smaller files than coloured ones.
    args: ['--disable-background-networking', '--disable-lcd-text'],
  });
  const demo = spawn(process.execPath, ['bin/cachescope.js', 'demo', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const url = await addressIn(demo.stdout);
    await sleep(WARM_UP_MS);
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    for (const [name, path] of Object.entries(await pagesOf(url))) {
      await page.goto(url + path);
      if (name === 'keys')
        await page
          .getByText(/^user:orders:.+/)
          .first()
          .click();
      await settled(page);
      await page.screenshot({ path: `docs/images/${name}.png`, animations: 'disabled' });
    }
  } finally {
    demo.kill('SIGINT');
    await browser.close();
  }
}

void main();
