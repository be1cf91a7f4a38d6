/** Takes the manual's screenshots from the demo. Build first. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { findProgram, programs } from '@/lib/servers/system-packages.mjs';

/** Long enough for the charts to show the workload's waves. */
const WARM_UP_MS = Number(process.env.WARM_UP_SEC ?? 300) * 1000;

const pages = { cluster: '/clusters/web?range=5m' };

async function main(): Promise<void> {
  const demo = spawn(process.execPath, ['bin/cachescope.js', 'demo', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const browser = await chromium.launch({
    executablePath: findProgram(programs.chromium) ?? undefined,
    args: ['--disable-background-networking'],
  });
  try {
    let url: string | undefined;
    while (!url) url = /http:\/\/\S+/.exec(String(await once(demo.stdout, 'data')))?.[0];
    await sleep(WARM_UP_MS);
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    for (const [name, path] of Object.entries(pages)) {
      await page.goto(url + path);
      await sleep(3000);
      await page.screenshot({ path: `docs/images/${name}.png` });
    }
  } finally {
    await browser.close();
    demo.kill('SIGINT');
  }
}

void main();
