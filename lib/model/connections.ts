import { z } from 'zod';
import { Figure } from './metrics';

export const Connection = z.object({
  id: z.string(),
  address: z.string(),
  host: z.string().describe('The address without its port'),
  state: z.string().describe('In plain words: waiting, reading, blocked, subscribed, ...'),
  idleSec: Figure,
  ageSec: Figure,
  name: z.string().nullable(),
  user: z.string().nullable(),
  lastCommand: z.string().nullable(),
  bufferBytes: Figure.optional().describe('Redis only: the memory that its commands and unread replies take'),
  own: z.boolean().describe('Opened by this Cachescope'),
});
export type Connection = z.infer<typeof Connection>;

export const ConnectionsReply = z.object({ connections: z.array(Connection), limit: Figure });
export type ConnectionsReply = z.infer<typeof ConnectionsReply>;
