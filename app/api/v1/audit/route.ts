import { route } from '@/lib/http/route';
import { AuditReply } from '@/lib/model/audit';

export const GET = route({ summary: 'The record of who did what', needs: 'admin', reply: AuditReply }, ({ audit }) => ({
  entries: audit.latest(),
}));
