import { Check, ChevronDown } from 'lucide-react';
import type { Chart } from '../../catalog/chart';
import type { Table } from '../../catalog/table';
import { kindOf } from '../../sql/types';
import type { NumberFormat } from '../../text/units';
import { inWords, listed, midSentence } from '../../text/wording';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';

const KINDS: Record<Chart['kind'], string> = {
  number: 'Headline figures',
  bar: 'Bars',
  column: 'Columns',
  stacked: 'Stacked bars',
  share: '100% bars',
  diverging: 'Diverging bars',
  line: 'Line',
  area: 'Area',
  donut: 'Donut',
  heatmap: 'Heat map',
  multiples: 'Small multiples',
  pivot: 'Pivot table',
  scatter: 'Scatter',
  histogram: 'Histogram',
};
const FORMATS: Record<string, NumberFormat | undefined> = {
  Automatic: undefined,
  '1.2M': { decimals: 1 },
  '1,234,568': { whole: true, decimals: 0 },
  '1,234,567.89': { whole: true, decimals: 2 },
};

/** The choices that make a chart of a table's columns. */
export function ChartControls({
  table,
  chart,
  onChange,
}: {
  table: Table;
  chart: Chart;
  onChange(chart: Chart): void;
}) {
  const names = table.columns.map(({ name }) => name);
  const numbers = table.columns.filter(({ type }) => kindOf(type) === 'number').map(({ name }) => name);
  const set = (change: Partial<Chart>) => onChange({ ...chart, ...change });
  const isSingle = (kind: Chart['kind']) => kind === 'scatter' || kind === 'donut';
  function setKind(kind: Chart['kind']) {
    const needsNumber = (kind === 'histogram' || kind === 'scatter') && !numbers.includes(chart.x ?? '');
    const number = kind === 'histogram' ? (chart.y[0] ?? numbers[0]) : numbers.find((name) => name !== chart.y[0]);
    const y = chart.y.length || !(isSingle(kind) || kind === 'number') ? chart.y : numbers.slice(-1);
    set({
      kind,
      x: (needsNumber ? number : chart.x) ?? names[0],
      y: isSingle(kind) ? y.slice(0, 1) : y,
      series: kind === 'donut' ? undefined : chart.series,
    });
  }
  const toggle = (name: string) =>
    set({ y: isSingle(chart.kind) ? [name] : numbers.filter((other) => (other === name) !== chart.y.includes(other)) });
  const hasAxis = chart.kind !== 'number' || table.rowCount > 1;
  return (
    <>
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
            label: inWords(name),
            icon: chart.y.includes(name) ? Check : undefined,
            run: () => toggle(name),
          }))}
        >
          <Button title="Values" disabled={!numbers.length}>
            <span className="truncate">of {midSentence(listed(chart.y.map(inWords), 2)) || 'row count'}</span>
            <ChevronDown aria-hidden />
          </Button>
        </Menu>
      )}
      {hasAxis && (
        <select aria-label="Axis" value={chart.x} onChange={(event) => set({ x: event.target.value })}>
          {names.map((name) => (
            <option key={name} value={name}>
              {chart.kind === 'histogram' ? 'of' : 'by'} {midSentence(inWords(name))}
            </option>
          ))}
        </select>
      )}
      {hasAxis && !/histogram|donut/.test(chart.kind) && names.length > 2 && (
        <select
          aria-label="Split by"
          value={chart.series ?? ''}
          onChange={({ target: { value } }) => set({ series: value || undefined })}
        >
          <option value="">not split</option>
          {names.map((name) => (
            <option key={name} value={name}>
              split by {midSentence(inWords(name))}
            </option>
          ))}
        </select>
      )}
      <select
        aria-label="Number format"
        value={Object.keys(FORMATS).find((name) => JSON.stringify(FORMATS[name]) === JSON.stringify(chart.format))}
        onChange={(event) => set({ format: FORMATS[event.target.value] })}
      >
        {Object.keys(FORMATS).map((name) => (
          <option key={name} value={name}>
            {name === 'Automatic' ? 'usual numbers' : `as ${name}`}
          </option>
        ))}
      </select>
    </>
  );
}
