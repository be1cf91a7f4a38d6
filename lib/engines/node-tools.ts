import { keyNameOf } from '@/lib/model/key-name';
import type { Figure } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import type {
  CommandHelp,
  CommandStatsReply,
  ConsoleReply,
  LatencyEvents,
  SlowLog,
  ToolName,
  ToolsReply,
} from '@/lib/model/tools';

export interface SlabMover {
  /** The server moves one page at a time, in the background. */
  start(from: number, to: number): Promise<'started' | 'busy' | 'no-spare'>;
  /** The counts are over the server's life. */
  progress(): Promise<{ running: boolean; moved: number; evicted: Figure }>;
  automove(): Promise<boolean | null>;
  setAutomove(on: boolean): Promise<void>;
}

export interface MemoryLimit extends NonNullable<ToolsReply['limit']> {
  set(megabytes: number): Promise<void>;
}

export interface CommandList {
  allowed: readonly CommandHelp[];
  /** `names` are separated by commas. `why` follows a name, and ends with the safe alternative. */
  refused: readonly { names: string; why: string }[];
}

export interface OfferedCommands extends CommandList {
  /** Those of `allowed` that this server is known to have. */
  offered: readonly CommandHelp[];
}

/** A command of the list, whose arguments fit its usage. */
export interface CheckedCommand {
  name: string;
  changes: boolean;
  args: Buffer[];
  /** The same arguments, by their names in the usage. */
  named: Record<string, Buffer | undefined>;
}

export interface NodeConsole {
  commands(): Promise<OfferedCommands>;
  run(command: CheckedCommand, db: number | undefined): Promise<ConsoleReply>;
}

export interface Tools extends Record<ToolName, object> {
  slabMover: SlabMover;
  memoryLimit: MemoryLimit;
  resetStats(): Promise<void>;
  /** Whether the client was still there. */
  disconnect(id: string, address: string): Promise<boolean>;
  /** `settings`, if already read, spare asking for the threshold. */
  slowLog(settings?: Stats): Promise<SlowLog>;
  commandStats(): Promise<CommandStatsReply>;
  latencyEvents(): Promise<LatencyEvents>;
  console: NodeConsole;
}

/** Each tool, or the reason why the node lacks it. */
export type NodeTools = { [Name in ToolName]: Tools[Name] | string };

export const noTools = (reason: string): NodeTools => ({
  slabMover: reason,
  memoryLimit: reason,
  resetStats: reason,
  disconnect: reason,
  slowLog: reason,
  commandStats: reason,
  latencyEvents: reason,
  console: reason,
});

export const MAX_SHOWN = 64 * 1024;

export function consoleReplyOf(lines: string[]): ConsoleReply {
  const text = lines.join('\n');
  return { text: text.slice(0, MAX_SHOWN), truncated: text.length > MAX_SHOWN };
}

/** As the console reads it back: latin1 keeps each byte while quotes and backslashes are escaped. */
export function quoted(bytes: Buffer): string {
  const escaped = bytes.toString('latin1', 0, MAX_SHOWN).replace(/["\\]/g, '\\$&');
  return `"${keyNameOf(Buffer.from(escaped, 'latin1'))}"`;
}

export const commandsFor = (needs: CommandHelp['needs'], rows: [name: string, usage: string, help: string][]) =>
  rows.map(([name, usage, help]): CommandHelp => ({ name, usage, help, needs }));
