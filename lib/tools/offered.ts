import type { CacheNode } from '@/lib/engines/cache-node';
import type { Tools } from '@/lib/engines/node-tools';
import { Fault } from '@/lib/model/fault';
import { ToolName, ToolsReply } from '@/lib/model/tools';

/** Rejects with the reason if the node lacks the tool. */
export async function toolOf<Name extends ToolName>(cache: CacheNode, name: Name): Promise<Tools[Name]> {
  const tool = (await cache.tools())[name];
  if (typeof tool === 'string') throw new Fault('unsupported', tool);
  return tool as Tools[Name];
}

export async function offeredBy(cache: CacheNode): Promise<ToolsReply> {
  const tools = await cache.tools();
  const { slabMover, memoryLimit, console: terminal } = tools;
  const capabilities = ToolName.options.map((name) => {
    const reason = tools[name];
    return [name, typeof reason === 'string' ? { available: false, reason } : { available: true }];
  });
  return ToolsReply.parse({
    tools: Object.fromEntries(capabilities),
    automove: typeof slabMover === 'string' ? null : await slabMover.automove(),
    limit: typeof memoryLimit === 'string' ? null : memoryLimit,
    commands: typeof terminal === 'string' ? [] : (await terminal.commands()).offered,
  });
}
