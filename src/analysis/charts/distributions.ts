import type { Chart } from '../../catalog/chart';
import type { Table } from '../../catalog/table';
import { Session } from '../../engine/session';
import { quoteName, quoteText } from '../../sql/quote';
import { shortNumber, spokenNumber } from '../../text/units';
import { counted, inWords } from '../../text/wording';
import type { ChartColumn } from './column-parts';
import type { Drawing, Place } from './drawing';

const MOST = { dots: 2000, bins: 24, series: 6 };

/** A round step that divides a range into about this many parts. */
export function roundStep(range: number, parts: number): number {
  const power = 10 ** Math.floor(Math.log10(range / parts));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => range / step <= parts) ?? 1;
}

const leftOut = (count: number) => (count ? [`${counted(count, 'empty value is', 'empty values are')} left out.`] : []);

export async function histogramOf(session: Session, table: Table, chart: Chart, x: ChartColumn): Promise<Drawing> {
  const rows = `(FROM (SELECT ${quoteName(x.name)}::DOUBLE AS x FROM ${quoteName(table.name)}) WHERE isfinite(x))`;
  const [low, high, whole, count] = (
    await session.rows<[number, number, boolean, number]>(
      `SELECT min(x), max(x), bool_and(x = floor(x)), count(*) FROM ${rows}`,
    )
  )[0]!;
  const step = high > low ? Math.max(whole ? 1 : 0, roundStep(high - low, MOST.bins)) : 1;
  const bins = await session.rows<[number, number]>(
    `SELECT floor(x / ${step}::DOUBLE + 1e-9), count(*) FROM ${rows} GROUP BY 1 ORDER BY 1`,
  );
  const all = count ? Array.from({ length: bins.at(-1)![0] - bins[0]![0] + 1 }, (_, i) => bins[0]![0] + i) : [];
  const edge = (bin: number) => +(bin * step).toPrecision(12);
  const places = all.map((bin): Place => ({
    label: `${spokenNumber(edge(bin), x.unit)} to under ${spokenNumber(edge(bin + 1), x.unit)}`,
    tick: [shortNumber(edge(bin), x.unit, {}, 6), ''],
    match: { column: x.name, from: String(edge(bin)), to: String(edge(bin + 1)) },
  }));
  const values = all.map((bin) => bins.find(([other]) => other === bin)?.[1] ?? 0);
  return {
    chart,
    axis: 'period',
    xLabel: inWords(x.name),
    places,
    panels: [{ label: 'Rows', addsUp: true, series: [{ name: 'Rows', values, partial: [] }] }],
    notes: leftOut(table.rowCount - count),
  };
}

export async function scatterOf(
  session: Session,
  table: Table,
  chart: Chart,
  columns: ChartColumn[],
): Promise<Drawing> {
  const [x, y] = [chart.x, chart.y[0]].map((name) => columns.find((column) => column.name === name)!) as [
    ChartColumn,
    ChartColumn,
  ];
  const text = (name?: string) => (name ? `coalesce(${quoteName(name)}::VARCHAR, '(empty)')` : `''`);
  const label = columns.find(({ part, name }) => part === 'label' && name !== chart.series)?.name;
  const all = `(FROM (SELECT ${quoteName(x.name)}::DOUBLE AS x, ${quoteName(y.name)}::DOUBLE AS y, ${text(chart.series)} AS series, ${text(label)} AS label FROM ${quoteName(table.name)}) WHERE isfinite(x) AND isfinite(y))`;
  const [count, ...ends] = (
    await session.rows<number[]>(`SELECT count(*), min(x), max(x), min(y), max(y) FROM ${all}`)
  )[0]! as [number, ...number[]];
  const found = (
    await session.rows<[string]>(
      `SELECT series FROM ${all} GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${MOST.series + 1}`,
    )
  ).flat();
  const names = found.slice(0, found.length > MOST.series ? MOST.series - 1 : undefined);
  const series = count
    ? `coalesce(list_position([${names.map(quoteText).join(', ')}], series) - 1, ${names.length})`
    : '0';
  const cells = Math.round(60 / Math.sqrt(found.length || 1));
  const cell = (axis: string, i: number) =>
    `floor((${axis} - (${ends[i]})::DOUBLE) / (${(ends[i + 1]! - ends[i]!) / cells || 1})::DOUBLE)`;
  const isMerged = count > MOST.dots;
  const rows = await session.rows<[number, number, number, string]>(
    isMerged
      ? `SELECT avg(x), avg(y), ${series}, '' FROM ${all} GROUP BY 3, ${cell('x', 0)}, ${cell('y', 2)} ORDER BY 1`
      : `SELECT x, y, ${series}, label FROM ${all} ORDER BY x`,
  );
  const legend = [
    ...names.map((name) => ({ name })),
    ...(found.length > names.length ? [{ name: 'Other', isOther: true }] : []),
  ];
  return {
    chart,
    axis: 'number',
    xLabel: inWords(x.name),
    xUnit: x.unit,
    places: [],
    panels: [
      {
        label: inWords(y.name),
        unit: y.unit,
        addsUp: false,
        series: legend.map((one) => ({ ...one, values: [], partial: [] })),
      },
    ],
    dots: rows.map(([across, up, at, name]) => ({
      x: across,
      y: up,
      series: at,
      label: name,
      matches: isMerged
        ? []
        : [
            { column: x.name, values: [String(across)] },
            { column: y.name, values: [String(up)] },
          ],
    })),
    notes: [
      ...leftOut(table.rowCount - count),
      ...(isMerged ? [`${counted(count, 'row')} are drawn with nearby points merged into one.`] : []),
    ],
  };
}
