import { z } from 'zod';
import { Role } from './access';
import { Figure } from './metrics';

export const MB = 2 ** 20;
export const MAX_PAGES = 1000;
export const MAX_LIMIT_MB = 16 * 2 ** 20;

export const ToolName = z.enum([
  'slabMover',
  'memoryLimit',
  'resetStats',
  'disconnect',
  'slowLog',
  'commandStats',
  'latencyEvents',
  'console',
]);
export type ToolName = z.infer<typeof ToolName>;

export const CommandHelp = z.object({
  name: z.string().describe('With its subcommand'),
  usage: z.string().describe('Its arguments. Those in brackets are optional, and capitals stand for themselves'),
  help: z.string(),
  needs: Role.describe('Only the commands that need `operator` change anything'),
});
export type CommandHelp = z.infer<typeof CommandHelp>;

export const ToolsReply = z.object({
  tools: z.record(ToolName, z.object({ available: z.boolean(), reason: z.string().optional() })),
  automove: z.boolean().nullable(),
  limit: z
    .object({
      minMegabytes: z.number(),
      belowUsed: z.string().describe('What a limit below the used memory does on this node'),
      toKeep: z.string().describe('How to keep a limit through a restart'),
    })
    .nullable(),
  commands: z.array(CommandHelp).describe('What the console allows'),
});
export type ToolsReply = z.infer<typeof ToolsReply>;

export const Confirmed = z.object({ confirm: z.string().optional().describe("The cluster's id") });

const SlabClass = z.int().min(1).max(63);
export const PageMoveRequest = Confirmed.extend({
  from: SlabClass,
  to: SlabClass,
  pages: z.int().min(1).max(MAX_PAGES),
});
export type PageMoveRequest = z.infer<typeof PageMoveRequest>;

export const AutomoveRequest = Confirmed.extend({ on: z.boolean() });
export type AutomoveRequest = z.infer<typeof AutomoveRequest>;

export const MemoryLimitRequest = Confirmed.extend({
  megabytes: z.int().min(1).max(MAX_LIMIT_MB),
  belowUsed: z.boolean().optional().describe('Accepts a limit below the memory in use, which otherwise gets 409'),
});
export type MemoryLimitRequest = z.infer<typeof MemoryLimitRequest>;

export const DisconnectRequest = Confirmed.extend({
  id: z.string().regex(/^\d{1,20}$/),
  address: z.string().min(1).max(300).describe('As listed beside the id, which a restarted server uses again'),
});
export type DisconnectRequest = z.infer<typeof DisconnectRequest>;

export const Outcome = z.object({
  summary: z.string().describe('What happened, in words'),
  complete: z.boolean().describe('False if less was done than was asked'),
});
export type Outcome = z.infer<typeof Outcome>;

export const PageMove = Outcome.extend({
  moved: z.number(),
  evicted: Figure.describe('Live items lost to page moves meanwhile; null where the server does not count them apart'),
});
export type PageMove = z.infer<typeof PageMove>;

export const SlowLog = z.object({
  entries: z
    .array(
      z.object({
        id: z.number(),
        time: z.number(),
        durationMs: z.number(),
        command: z.string().describe('With its arguments, shortened, and passwords masked'),
        client: z.string().nullable(),
        name: z.string().describe("The command's first word, in capitals"),
        keyId: z
          .string()
          .nullable()
          .describe('The key whose size the time depends on, if the log holds its whole name'),
        own: z.boolean().nullable().describe('Whether a Cachescope sent it; null where that cannot be told'),
      }),
    )
    .describe('Latest first'),
  total: Figure.describe('How many the server holds'),
  thresholdMs: Figure.describe('Negative when the log is off'),
});
export type SlowLog = z.infer<typeof SlowLog>;

export const LatencyEvents = z.object({
  events: z
    .array(z.object({ name: z.string(), time: z.number(), latestMs: z.number(), worstMs: z.number() }))
    .describe('One for each kind of stall, latest first'),
  thresholdMs: Figure.describe('0 when the monitor is off'),
});
export type LatencyEvents = z.infer<typeof LatencyEvents>;

export const CommandStat = z.object({
  name: z.string(),
  calls: Figure,
  totalMs: Figure,
  meanMs: Figure,
  p50Ms: Figure,
  p99Ms: Figure,
  p999Ms: Figure,
  rejected: Figure,
  failed: Figure,
});
export type CommandStat = z.infer<typeof CommandStat>;

export const CommandStatsReply = z.object({
  commands: z.array(CommandStat).describe('Most time first'),
  percentiles: z.enum(['kept', 'off', 'unsupported']).describe('Redis keeps them from 7.0, unless it is told not to'),
});
export type CommandStatsReply = z.infer<typeof CommandStatsReply>;

export const ConsoleRequest = z.object({ line: z.string(), db: z.int().min(0).optional() });
export type ConsoleRequest = z.infer<typeof ConsoleRequest>;

export const ConsoleReply = z.object({ text: z.string(), truncated: z.boolean() });
export type ConsoleReply = z.infer<typeof ConsoleReply>;
