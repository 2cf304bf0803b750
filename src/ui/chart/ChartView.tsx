import { ChartColumn, ImageDown } from 'lucide-react';
import { chartProblem, titleOf } from '../../analysis/charts/choose-chart';
import { suggestChart } from '../../analysis/charts/suggest-chart';
import { changedSources } from '../../catalog/ancestry';
import { isResult, type Table } from '../../catalog/table';
import { forOthers } from '../../catalog/warning';
import { isPictured } from '../../reports/pictures/picture';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { useLaunch, useTables, useWorkspace } from '../kit/workspace-context';
import { ChartControls } from './ChartControls';
import { pictureFile } from './picture-file';
import Picture from './Picture';

/** A table's chart and, until `onDone`, the choices that make it. */
export default function ChartView({ table, onDone }: { table: Table; onDone?(): void }) {
  const { tables, rows, device } = useWorkspace();
  const launch = useLaunch();
  const all = useTables();
  const chart = table.chart ?? suggestChart(all, table) ?? { kind: 'bar', x: table.columns[0]!.name, y: [] };
  const problem = chartProblem(chart, table);
  const title = titleOf(all, table);
  async function save(format: 'png' | 'svg') {
    const warnings = isResult(table)
      ? [
          ...changedSources(all, table).map((name) => `Out of date: ${name} changed since.`),
          ...(table.warnings ?? []).map(forOthers),
        ]
      : [];
    device.download(await pictureFile(await rows.drawing(table, chart), title, warnings, format), `${title}.${format}`);
  }
  return (
    <div className="chart-view">
      {onDone && (
        <div className="chart-controls row wrap small">
          <ChartControls table={table} chart={chart} onChange={(next) => tables.setChart(table, next)} />
          <input
            aria-label="Chart title"
            placeholder="Title"
            value={chart.title ?? ''}
            onChange={(event) => tables.setChart(table, { ...chart, title: event.target.value })}
          />
          <Button onClick={onDone}>Done</Button>
        </div>
      )}
      {problem ? (
        <div className="empty">
          <ChartColumn aria-hidden />
          {problem}
        </div>
      ) : (
        <Picture table={table} chart={chart} />
      )}
      {!problem && isPictured(chart) && (
        <Menu
          items={[
            { label: 'Save as PNG', run: () => launch(save('png')) },
            { label: 'Save as SVG', run: () => launch(save('svg')) },
          ]}
        >
          <Button icon={ImageDown} label="Save the picture" className="save-picture" />
        </Menu>
      )}
    </div>
  );
}
