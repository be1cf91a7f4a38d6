export const CONTENT_TYPE = 'text/plain; version=0.0.4; charset=utf-8';

export interface Family {
  name: string;
  type: 'counter' | 'gauge';
  help: string;
}

export const gauge = (name: string, help: string): Family => ({ name, type: 'gauge', help });
export const counter = (name: string, help: string): Family => ({ name, type: 'counter', help });

const escaped = (value: string) => value.replace(/[\\"\n]/g, (found) => (found === '\n' ? '\\n' : `\\${found}`));

/** `a="1",b="2"`, to go between braces. */
export const labelsOf = (labels: Record<string, string>): string =>
  Object.entries(labels)
    .map(([name, value]) => `${name}="${escaped(value)}"`)
    .join(',');

/**
 * Prometheus's text format. A client library's registry suits a process that counts for itself; these samples are
 * copies, differ by who asks, and share labels that are escaped once for each node.
 */
export class Exposition {
  private readonly families = new Map<string, string[]>();

  /** `labels` is from `labelsOf`. An unknown figure is left out. */
  add({ name, type, help }: Family, labels: string, value: number | null | undefined): void {
    if (!Number.isFinite(value)) return;
    let lines = this.families.get(name);
    if (!lines) {
      lines = [`# HELP ${name} ${help}\n# TYPE ${name} ${type}\n`];
      this.families.set(name, lines);
    }
    lines.push(labels ? `${name}{${labels}} ${value}\n` : `${name} ${value}\n`);
  }

  text(): string {
    return [...this.families.values()].map((lines) => lines.join('')).join('');
  }
}
