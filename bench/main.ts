import { readdirSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { join, parse } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Bench, Figure, Suite } from './suite';

const SUITES = join(__dirname, 'suites');
const args = process.argv.slice(2);

function option(name: string, fallback: number): number {
  const at = args.indexOf(`--${name}`);
  const value = at < 0 ? fallback : Number(args[at + 1]);
  if (!Number.isInteger(value) || value < 1) throw new Error(`--${name} takes a whole number above 0.`);
  return value;
}

function text(name: string): string | undefined {
  const at = args.indexOf(`--${name}`);
  if (at >= 0 && args[at + 1] === undefined) throw new Error(`--${name} takes a value.`);
  return at < 0 ? undefined : args[at + 1];
}

function report({ name, value, unit, limit, note = '' }: Figure): void {
  const missed = limit !== undefined && value !== null && !(value <= limit);
  if (missed) process.exitCode = 1;
  const shown = value === null ? 'not measured' : `${value.toFixed(value < 100 ? 2 : 0)} ${unit}`;
  const verdict = limit === undefined || value === null ? '' : `${missed ? 'MISS' : 'pass'} (at most ${limit})`;
  console.log(`  ${name.padEnd(44)}${shown.padEnd(18)}${verdict.padEnd(22)}${note}`.trimEnd());
}

async function runSuite(name: string): Promise<void> {
  const cleanUps: (() => Promise<unknown>)[] = [];
  const bench: Bench = { option, text, report, defer: (cleanUp) => cleanUps.unshift(cleanUp) };
  const { run }: { run: Suite } = await import(pathToFileURL(join(SUITES, `${name}.ts`)).href);
  console.log(`\n${name}`);
  try {
    await run(bench);
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

async function main(): Promise<void> {
  const known = readdirSync(SUITES).map((file) => parse(file).name);
  const named = args.filter((arg, at) => !arg.startsWith('--') && !args[at - 1]?.startsWith('--'));
  const unknown = named.find((name) => !known.includes(name));
  if (unknown) throw new Error(`There is no suite "${unknown}". Choose from: ${known.join(', ')}.`);
  const load = loadavg()[0]?.toFixed(1);
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, load ${load}, Node ${process.versions.node}`);
  for (const name of named.length > 0 ? named : known) await runSuite(name);
}

// Exiting is what ends the servers that a suite has started.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit(2));
main().catch((error: Error) => {
  console.error(error.message);
  process.exit(2);
});
