import { ChartColumn, Check, ChevronDown, ImageDown } from 'lucide-react';
import { chartProblem, suggestChart } from '../../analysis/charts/choose-chart';
import type { Chart } from '../../catalog/chart';
import type { Table } from '../../catalog/table';
import { kindOf } from '../../sql/types';
import { listed } from '../../text/wording';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import Picture from './Picture';
import { pictureFile } from './pictures';

const KINDS: Record<Chart['kind'], string> = {
  number: 'Big number',
  bar: 'Bars',
  stacked: 'Stacked bars',
  line: 'Line',
  scatter: 'Scatter',
  histogram: 'Histogram',
};

export default function ChartView({ table }: { table: Table }) {
  const { tables, rows, device } = useWorkspace();
  const launch = useLaunch();
  const names = table.columns.map(({ name }) => name);
  const numbers = table.columns.filter(({ type }) => kindOf(type) === 'number').map(({ name }) => name);
  const chart = table.chart ?? suggestChart(table) ?? { kind: 'bar', x: names[0], y: [] };
  const problem = chartProblem(chart, table);
  const set = (change: Partial<Chart>) => tables.setChart(table, { ...chart, ...change });
  function setKind(kind: Chart['kind']) {
    const needsNumber = (kind === 'histogram' || kind === 'scatter') && !numbers.includes(chart.x ?? '');
    const x = needsNumber
      ? kind === 'histogram'
        ? (chart.y[0] ?? numbers[0])
        : numbers.find((name) => name !== chart.y[0])
      : chart.x;
    set({
      kind,
      x: x ?? names[0],
      y:
        kind === 'scatter' || kind === 'number'
          ? [chart.y[0] ?? numbers.at(-1)].filter((name) => name !== undefined)
          : chart.y,
    });
  }
  const toggle = (name: string) => {
    const y =
      chart.kind === 'scatter'
        ? [name]
        : chart.y.includes(name)
          ? chart.y.filter((other) => other !== name)
          : [...chart.y, name];
    set({ y, series: y.length > 1 ? undefined : chart.series });
  };
  const save = (format: 'png' | 'svg') => () =>
    launch(
      rows
        .drawing(table, chart)
        .then((drawing) => pictureFile(drawing, format))
        .then((file) => device.download(file, `${table.name}.${format}`)),
    );
  const options = (values: string[]) => values.map((name) => <option key={name}>{name}</option>);
  return (
    <div className="chart-view">
      <div className="chart-controls row wrap small">
        <select
          aria-label="Kind of chart"
          value={chart.kind}
          onChange={(event) => setKind(event.target.value as Chart['kind'])}
        >
          {Object.entries(KINDS).map(([kind, label]) => (
            <option key={kind} value={kind}>
              {label}
            </option>
          ))}
        </select>
        {chart.kind !== 'histogram' && (
          <Menu
            items={numbers.map((name) => ({
              label: name,
              icon: chart.y.includes(name) ? Check : undefined,
              run: () => toggle(name),
            }))}
          >
            <Button title="Values" disabled={!numbers.length}>
              <span className="truncate">of {listed(chart.y, 2) || 'row count'}</span>
              <ChevronDown aria-hidden />
            </Button>
          </Menu>
        )}
        {chart.kind !== 'number' && (
          <label className="row">
            {chart.kind === 'histogram' ? 'of' : 'by'}
            <select aria-label="Axis" value={chart.x} onChange={(event) => set({ x: event.target.value })}>
              {options(names)}
            </select>
          </label>
        )}
        {chart.kind !== 'number' && chart.kind !== 'histogram' && names.length > 2 && (
          <select
            aria-label="Split by"
            value={chart.series ?? ''}
            onChange={({ target: { value } }) =>
              set({ series: value || undefined, y: chart.y.slice(0, value ? 1 : undefined) })
            }
          >
            <option value="">not split</option>
            {names.map((name) => (
              <option key={name} value={name}>
                split by {name}
              </option>
            ))}
          </select>
        )}
        <span className="grow" />
        {!problem && chart.kind !== 'number' && (
          <Menu
            items={[
              { label: 'Save as PNG', run: save('png') },
              { label: 'Save as SVG', run: save('svg') },
            ]}
          >
            <Button icon={ImageDown} label="Save the picture" />
          </Menu>
        )}
      </div>
      {problem ? (
        <div className="empty">
          <ChartColumn aria-hidden />
          {problem}
        </div>
      ) : (
        <Picture table={table} chart={chart} />
      )}
    </div>
  );
}
