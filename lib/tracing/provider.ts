import { ExportResultCode } from '@opentelemetry/core';
import { OTLPTraceExporter as JsonExporter } from '@opentelemetry/exporter-trace-otlp-http';
import { OTLPTraceExporter as ProtobufExporter } from '@opentelemetry/exporter-trace-otlp-proto';
import { defaultResource, detectResources, envDetector, resourceFromAttributes } from '@opentelemetry/resources';
import { BasicTracerProvider, BatchSpanProcessor, type SpanExporter } from '@opentelemetry/sdk-trace-base';
import type { Logger } from 'pino';
import { version } from '@/package.json';
import type { Protocol } from './destination';

/** Logs the start and the end of an outage, with a code alone: the error's text may quote the URL or the reply. */
function reporting(exporter: SpanExporter, log: Logger): SpanExporter {
  let failing = false;
  return {
    export: (spans, done) =>
      exporter.export(spans, (result) => {
        const failed = result.code === ExportResultCode.FAILED;
        const code = (result.error as NodeJS.ErrnoException | undefined)?.code;
        if (failed && !failing)
          log.warn({ code }, 'The collector is not taking traces; they are dropped until it does');
        if (failing && !failed) log.info('The collector is taking traces again');
        failing = failed;
        done(result);
      }),
    shutdown: () => exporter.shutdown(),
  };
}

/**
 * The SDK reads the endpoint, headers, sampler and batch sizes from the environment itself.
 * Never register this provider globally: Next would give it spans that hold whole URLs, and so keys.
 */
export function providerOf(protocol: Protocol, log: Logger): BasicTracerProvider {
  const exporter = protocol === 'http/json' ? new JsonExporter() : new ProtobufExporter();
  return new BasicTracerProvider({
    // The process detector is left out, as it reports the command line, where a cluster's URL may hold a password.
    resource: defaultResource()
      .merge(resourceFromAttributes({ 'service.name': 'cachescope', 'service.version': version }))
      .merge(detectResources({ detectors: [envDetector] })),
    spanProcessors: [new BatchSpanProcessor(reporting(exporter, log))],
  });
}
