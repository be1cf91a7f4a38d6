import { Table } from '@mantine/core';
import { Ban, CircleCheck, CircleDashed, CircleSlash, OctagonAlert } from 'lucide-react';
import { formatMoment } from '@/components/ui/time';
import type { AuditEntry } from '@/lib/model/audit';
import classes from './audit.module.css';
import { labelOfAction, outcomeLabels } from './wording';

const icons = { ok: CircleCheck, failed: OctagonAlert, refused: Ban, cancelled: CircleSlash, started: CircleDashed };
const UNFINISHED = 'Still running, or Cachescope stopped before it ended.';

function Row({ entry: { time, actor, address, action, cluster, target, outcome, detail } }: { entry: AuditEntry }) {
  const Icon = icons[outcome];
  const date = new Date(time);
  const note = detail ?? (outcome === 'started' && UNFINISHED);
  return (
    <Table.Tr>
      <Table.Td className={classes.when}>
        <time dateTime={date.toISOString()} title={date.toISOString()}>
          {formatMoment(time)}
        </time>
        {date.getFullYear() !== new Date().getFullYear() && <div className={classes.note}>{date.getFullYear()}</div>}
      </Table.Td>
      <Table.Td className={classes.who}>
        {actor} {address && <div className={classes.note}>{address}</div>}
      </Table.Td>
      <Table.Td className={classes.action}>{labelOfAction(action)}</Table.Td>
      <Table.Td className={classes.cluster}>{cluster}</Table.Td>
      <Table.Td className={classes.what}>
        {target && <div className={classes.target}>{target}</div>}
        {note && <div className={classes.note}>{note}</div>}
      </Table.Td>
      <Table.Td className={classes.result}>
        <span className={classes.outcome} data-outcome={outcome}>
          <Icon size={14} aria-hidden />
          {outcomeLabels[outcome]}
        </span>
      </Table.Td>
    </Table.Tr>
  );
}

export function AuditTable({ entries, stale }: { entries: AuditEntry[]; stale: boolean }) {
  return (
    <Table className={classes.table} layout="fixed" aria-label="Audit entries" aria-busy={stale}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th w={140}>When</Table.Th>
          <Table.Th w="13%">Who</Table.Th>
          <Table.Th w="17%">Action</Table.Th>
          <Table.Th w="11%">Cluster</Table.Th>
          <Table.Th>Target</Table.Th>
          <Table.Th w={112}>Outcome</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {entries.map((entry) => (
          <Row key={entry.id} entry={entry} />
        ))}
      </Table.Tbody>
    </Table>
  );
}
