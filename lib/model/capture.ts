import { z } from 'zod';
import { CurveReport } from './curve';
import { Job } from './job';
import { Figure } from './metrics';

export const MAX_CAPTURE_SEC = 3600;
export const LOG_LENGTH = 10_000;
/** A stampede is this many clients that each miss one key and refill it, within the window. */
export const STAMPEDE = { clients: 3, windowMs: 2000 };

export const CaptureRequest = z.object({
  seconds: z.number().positive().max(MAX_CAPTURE_SEC, `A capture lasts at most ${MAX_CAPTURE_SEC} seconds`),
});

export const CaptureRisk = z.object({ node: z.string(), freeBytes: z.number(), message: z.string() });
export type CaptureRisk = z.infer<typeof CaptureRisk>;

export const CaptureRisks = z.object({ risks: z.array(CaptureRisk).describe('The fullest node first') });

const NamedKey = z.object({ id: z.string(), name: z.string(), node: z.string(), db: z.number().nullable() });
export type NamedKey = z.infer<typeof NamedKey>;

export const BusyKey = NamedKey.extend({
  reads: z.number(),
  writes: z.number(),
  misses: Figure,
  bytes: Figure.describe('Of values read and written; on Redis, written only; null before memcached 1.6.11'),
});
export type BusyKey = z.infer<typeof BusyKey>;

export const Measure = z.enum(['reads', 'writes', 'bytes', 'misses']);
export type Measure = z.infer<typeof Measure>;

const KeyGroup = z.object({
  count: z.number().describe('An estimate when sampleRate is under 1'),
  keys: z.array(BusyKey).describe('The busiest of those in the sample'),
});
export type KeyGroup = z.infer<typeof KeyGroup>;

export const NamespaceTraffic = z.object({
  namespace: z.string().describe('Empty for keys that have none, and for all past the 500th namespace'),
  label: z.string(),
  reads: z.number(),
  hits: Figure,
  misses: Figure,
  writes: z.number(),
  bytes: Figure,
});
export type NamespaceTraffic = z.infer<typeof NamespaceTraffic>;

export const Stampede = NamedKey.extend({ time: z.number(), clients: z.number() });
export type Stampede = z.infer<typeof Stampede>;

export const OperationTotal = z.object({ operation: z.string(), count: z.number(), hits: Figure, bytes: z.number() });
export type OperationTotal = z.infer<typeof OperationTotal>;

export const Capture = z.object({
  events: z.number(),
  dropped: Figure.describe('Events dropped by the servers, or skipped under a flood; null until every node has said'),
  falseReads: Figure.describe('Reads that were really deletes, touches or increments, which memcached logs alike'),
  seconds: z.number().describe('Captured so far'),
  tellsHits: z.boolean().describe('False on Redis, where hits and misses are null'),
  tellsOwn: z.boolean().describe("False where Cachescope's own commands could not be left out"),
  keys: z.number().describe('Distinct keys; an estimate when sampleRate is under 1'),
  sampleRate: z
    .number()
    .describe("The share of keys followed throughout. Under 1, a hot key's counts are lower bounds"),
  hotKeys: z.array(BusyKey).describe('By reads and writes together'),
  hotKeysBy: z.record(Measure, z.array(BusyKey)),
  namespaces: z.array(NamespaceTraffic),
  operations: z.array(OperationTotal),
  neverRead: KeyGroup,
  alwaysMissing: KeyGroup.nullable(),
  stampedes: z.array(Stampede).nullable(),
  curve: z.array(z.object({ limitBytes: z.number(), hitRatio: z.number() })).nullable(),
  whatIf: CurveReport.nullable(),
  risks: z.array(CaptureRisk).describe('The nodes that had little free memory when it began'),
});
export type Capture = z.infer<typeof Capture>;

/** A job's result while the capture runs. */
export const BriefCapture = Capture.pick({
  events: true,
  dropped: true,
  hotKeys: true,
  namespaces: true,
  curve: true,
  risks: true,
});
export type BriefCapture = z.infer<typeof BriefCapture>;

export const CaptureJob = Job.extend({ result: Capture });
export type CaptureJob = z.infer<typeof CaptureJob>;

export const LatestCapture = z.object({ capture: CaptureJob.nullable() });

export const Outcome = z.enum(['hit', 'miss', 'stored', 'not-stored']);
export type Outcome = z.infer<typeof Outcome>;

export const LogQuery = z.object({
  contains: z.string().max(1024).optional().describe('In the key, as stored or as read'),
  operation: z.string().optional(),
  namespace: z.string().optional(),
  outcome: Outcome.optional(),
  client: z.string().optional().describe('The start of its address'),
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(1).max(1000).default(100),
});
export type LogQuery = z.infer<typeof LogQuery>;

export const LogEntry = NamedKey.extend({
  time: z.number(),
  operation: z.string(),
  namespace: z.string(),
  label: z.string(),
  outcome: Outcome.nullable(),
  bytes: Figure,
  client: z.string(),
});
export type LogEntry = z.infer<typeof LogEntry>;

export const LogReply = z.object({
  kept: z.number().describe('The log holds the latest operations only'),
  total: z.number().describe('Those kept that match'),
  operations: z.array(OperationTotal).describe('Of those that match'),
  entries: z.array(LogEntry).describe('Oldest first'),
});
export type LogReply = z.infer<typeof LogReply>;
