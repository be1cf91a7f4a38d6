import { route } from '@/lib/http/api/route';
import { ConsoleReply, ConsoleRequest } from '@/lib/model/tools';
import { changesSomething, recordOf } from '@/lib/tools/console/find-command';
import { runCommand } from '@/lib/tools/console/run-command';

export const POST = route(
  {
    summary: "Run a command from the console's list. Each command needs a role of its own",
    needs: 'viewer',
    harmless: ({ body }) => !changesSomething(body.line),
    audit: {
      action: 'console',
      target: ({ params, body: { line, db } }) =>
        `${recordOf(line)} on node ${params.node}${db === undefined ? '' : `, database ${db}`}`,
    },
    body: ConsoleRequest,
    reply: ConsoleReply,
  },
  ({ node, actor, body }) => runCommand(node.cache, actor, body),
);
