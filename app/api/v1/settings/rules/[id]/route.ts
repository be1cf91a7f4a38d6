import { z } from 'zod';
import { Rule } from '@/lib/config/rule-settings';
import { route } from '@/lib/http/api/route';

export const PUT = route(
  {
    summary: 'Replace a saved or built-in alert rule',
    needs: 'admin',
    audit: { action: 'edit-rule', target: ({ params }) => String(params.id) },
    body: Rule,
    reply: z.object({}),
  },
  ({ rules, body, params }) => {
    rules.replace(String(params.id), body);
    return {};
  },
);

export const DELETE = route(
  {
    summary: 'Remove a saved alert rule. A built-in rule that it replaced applies again',
    needs: 'admin',
    audit: { action: 'remove-rule', target: ({ params }) => String(params.id) },
    reply: z.object({}),
  },
  ({ rules, params }) => {
    rules.remove(String(params.id));
    return {};
  },
);
