import type { Topic } from '@/lib/engines/messaging';
import type { JobPlan, JobRun } from '@/lib/jobs/job-run';
import type { Jobs } from '@/lib/jobs/jobs';
import { followRedirects } from '@/lib/keyspace/targeting/follow-redirects';
import { Fault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import { clippedNameOf } from '@/lib/model/key-name';
import type { MessagesReply, SubscriptionRequest, SubscriptionResult } from '@/lib/model/pubsub';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import { MessageLog } from './message-log';
import { carriersOf, messagingOf, topicOf } from './topics';

/** Each may take a quarter of a server's headroom before it is stopped. */
const MOST_ON_A_CLUSTER = 3;
/** Running or ended. This also leaves most of the jobs to other work. */
const MOST_KEPT = 8;

class Subscription implements JobPlan {
  readonly kind = 'subscription';
  readonly needs = 'inspector';
  readonly cluster: string;
  readonly log = new MessageLog();
  /** Resolves once every node listens or has failed. */
  listening: Promise<unknown> = Promise.resolve();
  private readonly nodes: WatchedNode[];

  constructor(
    readonly watched: WatchedCluster,
    readonly topic: Topic,
    private readonly seconds: number,
  ) {
    this.cluster = watched.id;
    this.nodes = carriersOf(watched, topic);
  }

  async run(job: JobRun): Promise<void> {
    const ending = new AbortController();
    job.signal.addEventListener('abort', () => ending.abort());
    const openings: Promise<void>[] = [];
    const ended = job.onNodes(this.nodes, (first) => {
      let opened = () => {};
      openings.push(
        new Promise((resolve) => {
          opened = resolve;
        }),
      );
      return followRedirects(this.watched, first, (node) => {
        const message = (channel: Buffer, payload: Buffer) => {
          this.log.add(node.id, channel, payload);
          job.progress.done = this.log.count;
        };
        return messagingOf(node).subscribe(this.topic, { opened, message }, ending.signal);
      }).finally(opened);
    });
    this.listening = Promise.all(openings);
    await this.listening;
    const timer = setTimeout(() => ending.abort(), this.seconds * 1000);
    await ended;
    clearTimeout(timer);
  }

  result(): SubscriptionResult {
    const { topic, log } = this;
    return { kind: topic.kind, name: clippedNameOf(topic.name), messages: log.count, bytes: log.bytes };
  }
}

/** The live views of channels and patterns. */
export class Subscriptions {
  private readonly kept = new Map<JobRun, Subscription>();

  constructor(private readonly jobs: Jobs) {}

  /** Joins a running view of the same topic. Resolves once it listens, so that what is published next is seen. */
  async start(cluster: WatchedCluster, { kind, name, seconds }: SubscriptionRequest): Promise<Job> {
    const wanted = topicOf(kind, name);
    const running = [...this.kept].filter(([job, { watched }]) => job.state === 'running' && watched === cluster);
    const same = running.find(([, { topic }]) => topic.kind === kind && topic.name.equals(wanted.name));
    if (!same && running.length >= MOST_ON_A_CLUSTER) {
      const names = running.map(([, view]) => view.result().name).join(', ');
      throw new Fault('too-many', `This cluster has ${MOST_ON_A_CLUSTER} live views. Watch and stop one of: ${names}.`);
    }
    const [job, subscription] = same ?? this.begin(new Subscription(cluster, wanted, seconds));
    await subscription.listening;
    return job.view();
  }

  messages(job: JobRun, after: number): MessagesReply {
    const subscription = this.kept.get(job);
    if (!subscription) throw new Fault('not-found', 'The messages of this live view are no longer kept.');
    return { job: { ...job.view(), result: subscription.result() }, ...subscription.log.after(after) };
  }

  private begin(subscription: Subscription): [JobRun, Subscription] {
    if (this.kept.size >= MOST_KEPT) {
      const oldest = [...this.kept].find(([job]) => job.state !== 'running');
      if (!oldest)
        throw new Fault('too-many', `${MOST_KEPT} live views are running. Wait for one to end, or stop one.`);
      // The job outlives its place here.
      oldest[1].log.release();
      this.kept.delete(oldest[0]);
    }
    const job = this.jobs.get(this.jobs.start(subscription).id);
    this.kept.set(job, subscription);
    return [job, subscription];
  }
}
