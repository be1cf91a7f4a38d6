import type { z } from 'zod';
import type { Caller } from '@/lib/access/proxy';
import type { JobRun } from '@/lib/jobs/job-run';
import type { Actor, Role } from '@/lib/model/access';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { Runtime } from '@/lib/runtime';

export interface Input<Query, Body> {
  query: Query;
  body: Body;
  params: Record<string, string | undefined>;
}

/** What a route declares. `Reply` is `Response` for a route that streams or sends a download. */
export interface RouteSpec<Query, Body, Reply> {
  summary: string;
  needs: Role | 'nobody';
  /** An admin route without a cluster in its path is for admins of every cluster, unless it filters its reply itself. */
  filtersByCluster?: true;
  query?: z.ZodType<Query> & z.ZodObject;
  body?: z.ZodType<Body>;
  /** In place of `body`, for a route that streams the request itself. */
  upload?: { contentType: string };
  reply: z.ZodType<Reply> | { contentType: string };
  /** 202 for a route that starts a job. */
  status?: number;
  /** Read-only mode refuses every method but GET, unless this says that the request changes nothing. */
  harmless?: true | ((input: Input<Query, Body>, node?: WatchedNode) => boolean | Promise<boolean>);
  /** A dry run changes nothing: an inspector may ask for it, in read-only mode too, and it is not audited. */
  dryRun?: (input: Input<Query, Body>) => boolean;
  /** Recorded before the handler runs. The target must hold no value or secret. */
  audit?: {
    action: string;
    target?: (input: Input<Query, Body>, node?: WatchedNode) => string | Promise<string>;
    /** For a route whose path names no cluster and no job. A refusal may come before the body is read. */
    cluster?: (known: { params: Input<Query, Body>['params']; body?: Body }, runtime: Runtime) => string | undefined;
    /** For a view that the page polls: it is recorded once in ten minutes. */
    refreshes?: true;
    /** Whether a reply that is no error still tells of a failure. */
    failed?: (reply: NoInfer<Reply>) => boolean;
    detail?: (reply: NoInfer<Reply>) => string;
  };
}

export interface RouteContext<Query, Body> extends Input<Query, Body>, Omit<Runtime, 'stop'> {
  request: Request;
  caller: Caller;
  actor: Actor;
  /** Added to a JSON reply. */
  replyHeaders: Headers;
  /** Records a download as failed although it goes on to its end. */
  fellShort: (detail: string) => void;
  /** These three are what `[cluster]`, `[node]` and `[job]` in the route's path name. */
  cluster: WatchedCluster;
  node: WatchedNode;
  job: JobRun;
}
