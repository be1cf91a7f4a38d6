import { requireWritable } from '@/lib/http/api/permission';
import { route } from '@/lib/http/api/route';
import { ConsoleReply, ConsoleRequest } from '@/lib/model/tools';
import { changesSomething, recordOf } from '@/lib/tools/console/find-command';
import { runCommand } from '@/lib/tools/console/run-command';

export const POST = route(
  {
    summary: "Run a command from the console's list. Each command needs a role of its own",
    needs: 'viewer',
    harmless: async ({ body }, node) => !(await changesSomething(body.line, node?.cache)),
    audit: {
      action: 'console',
      target: async ({ params, body: { line, db } }, node) =>
        `${await recordOf(line, node?.cache)} on node ${params.node}${db === undefined ? '' : `, database ${db}`}`,
    },
    body: ConsoleRequest,
    reply: ConsoleReply,
  },
  // Asked again, since a node that did not answer above may now name the command a write.
  ({ node, actor, body, settings, cluster }) =>
    runCommand(node.cache, actor, body, () => requireWritable({ settings }, cluster)),
);
