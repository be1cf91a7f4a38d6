import { Fault } from '@/lib/model/fault';

export type Environment = Record<string, string | undefined>;

const PROTOCOLS = ['http/protobuf', 'http/json'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** How the variables ask for traces to be sent; null if they ask for none. Its faults quote no value. */
export function protocolOf(env: Environment): Protocol | null {
  const read = (name: string) => env[name]?.trim().toLowerCase() || undefined;
  const nameOf = (setting: string) =>
    [`OTEL_EXPORTER_OTLP_TRACES_${setting}`, `OTEL_EXPORTER_OTLP_${setting}`].find(read);

  const exporters = read('OTEL_TRACES_EXPORTER')?.split(/\s*,\s*/);
  const endpoint = nameOf('ENDPOINT');
  if (read('OTEL_SDK_DISABLED') === 'true' || exporters?.includes('none') || !(exporters || endpoint)) return null;
  if (exporters && !exporters.includes('otlp')) {
    throw new Fault('bad-settings', 'OTEL_TRACES_EXPORTER must be otlp or none.');
  }
  if (endpoint) {
    // Given a URL that it cannot read, the SDK would send to another address instead.
    const url = read(endpoint) ?? '';
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      throw new Fault('bad-settings', `${endpoint} must be an http:// or https:// URL.`);
    }
  }
  const setting = nameOf('PROTOCOL');
  const protocol = setting ? PROTOCOLS.find((known) => known === read(setting)) : 'http/protobuf';
  if (!protocol) throw new Fault('bad-settings', `${setting} must be ${PROTOCOLS.join(' or ')}.`);
  return protocol;
}
