import { Table } from '@mantine/core';
import type { Report } from '@/lib/model/stats';
import { UNKNOWN } from '@/lib/model/units';
import { type ReportRow, reportGroups, serverRows } from './report-rows';
import classes from './stats.module.css';

const COLUMN_WIDTH = 136;

export function ReportTable({ report: { nodes, total, counted, matching } }: { report: Report }) {
  const heading = (title: string) => (
    <tr className={classes.group}>
      <th scope="rowgroup">{title}</th>
      <td colSpan={nodes.length + 1} />
    </tr>
  );
  const line = ({ label, show, nodeOnly }: ReportRow) => (
    <tr key={label}>
      <th scope="row">{label}</th>
      <td className={classes.total}>{nodeOnly ? '' : show(total)}</td>
      {nodes.map(({ id, figures }) => (
        <td key={id}>{figures ? show(figures) : UNKNOWN}</td>
      ))}
    </tr>
  );
  return (
    <Table.ScrollContainer minWidth={(nodes.length + 2) * COLUMN_WIDTH} type="native" tabIndex={0}>
      <table className={classes.report} style={{ maxWidth: (nodes.length + 2) * COLUMN_WIDTH * 1.8 }}>
        <thead>
          <tr>
            <th scope="col">Figure</th>
            <th scope="col">
              {counted < matching
                ? `Total of ${counted} in ${matching}`
                : counted > nodes.length
                  ? `Total of ${counted}`
                  : 'Total'}
            </th>
            {nodes.map(({ id, address }) => (
              <th key={id} scope="col" className={classes.mono}>
                {address}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {heading('Server')}
          <tr>
            <th scope="row">Version</th>
            <td />
            {nodes.map(({ id, version }) => (
              <td key={id}>{version ?? UNKNOWN}</td>
            ))}
          </tr>
          {serverRows.map(line)}
        </tbody>
        {Object.entries(reportGroups).map(([title, rows]) => (
          <tbody key={title}>
            {heading(title)}
            {rows.map(line)}
          </tbody>
        ))}
      </table>
    </Table.ScrollContainer>
  );
}
