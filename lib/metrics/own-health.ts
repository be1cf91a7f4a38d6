import type { Outbox } from '@/lib/alerts/delivery/outbox';
import type { SavedChannels } from '@/lib/alerts/delivery/saved-channels';
import type { Jobs } from '@/lib/jobs/jobs';
import type { Sample } from '@/lib/model/events';
import { counter, type Exposition, type Family, gauge } from '@/lib/model/exposition';
import type { Poller } from '@/lib/monitor/poller';

export interface HealthSources {
  poller: Poller;
  settings: { poll: number };
  events: { listenerCount(event: 'access'): number };
  jobs: Jobs;
  outbox: Outbox;
  savedChannels: SavedChannels;
  sample(): Sample;
}

/** Of the whole process, naming no cluster, channel or person. */
export function exposeOwnHealth(page: Exposition, sources: HealthSources): void {
  const { poller, settings, events, jobs, outbox, savedChannels, sample } = sources;
  const channels = new Set(savedChannels.entries().map(({ id }) => id));
  const waiting = [...channels].reduce((sum, id) => sum + outbox.waiting(id), 0);
  const { rounds, missedPolls, lastRoundMs } = poller.health;
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed } = process.memoryUsage();
  const figures: [Family, number | null][] = [
    [counter('process_cpu_seconds_total', 'Processor time used.'), (user + system) / 1e6],
    [gauge('process_resident_memory_bytes', 'Resident memory.'), rss],
    [gauge('process_start_time_seconds', 'When the process started.'), Math.round(performance.timeOrigin / 1000)],
    [gauge('nodejs_heap_size_used_bytes', 'JavaScript heap in use.'), heapUsed],
    [counter('cachescope_polls_total', 'Rounds in which every node was polled.'), rounds],
    [counter('cachescope_missed_polls_total', 'Rounds that the process was too busy to begin.'), missedPolls],
    [gauge('cachescope_poll_duration_seconds', 'How long the last round took.'), lastRoundMs && lastRoundMs / 1000],
    [gauge('cachescope_poll_interval_seconds', 'The time between rounds.'), settings.poll / 1000],
    // Each stream listens once for changes of access, and nothing else does.
    [gauge('cachescope_event_streams', 'Open event streams.'), events.listenerCount('access')],
    [gauge('cachescope_jobs_running', 'Jobs under way.'), jobs.running.length],
    [gauge('cachescope_notices_waiting', 'Alert notices that are yet to be delivered.'), waiting],
    [
      gauge('cachescope_storage_problem', 'Whether the database cannot be written.'),
      Number(sample().storageProblem !== null),
    ],
  ];
  for (const [family, value] of figures) page.add(family, '', value);
}
