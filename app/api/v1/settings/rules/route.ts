import { z } from 'zod';
import { Rule } from '@/lib/config/rule-settings';
import { route } from '@/lib/http/api/route';
import { RulesReply } from '@/lib/model/rule';

export const GET = route({ summary: 'Every alert rule', needs: 'admin', reply: RulesReply }, ({ rules }) => ({
  rules: rules.entries(),
  problem: rules.problem,
}));

export const POST = route(
  {
    summary: 'Add an alert rule, written as in the settings file',
    needs: 'admin',
    audit: { action: 'add-rule', target: ({ body }) => body.id },
    body: Rule,
    reply: z.object({}),
    status: 201,
  },
  ({ rules, body }) => {
    rules.add(body);
    return {};
  },
);
