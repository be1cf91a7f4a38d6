import { onTestFinished } from 'vitest';
import { startRedisSubject } from '@/lib/engines/redis/testing/redis-subject';
import { runCommand } from '../console/run-command';

export async function realRedis(args = [], access = {}) {
  const subject = await startRedisSubject(args, access);
  onTestFinished(subject.stop);
  return subject;
}

/** Gives the text of a reply, or a fault as `code: message`. */
export const consoleAt =
  (node, role = 'operator') =>
  (line, db = undefined) =>
    runCommand(node, { name: 'ada', role, clusters: null }, { line, db }).then(
      ({ text, truncated }) => (truncated ? `cut at ${text.length}` : text),
      (fault) => `${fault.code}: ${fault.message}`,
    );
