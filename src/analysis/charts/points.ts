import type { Catalog } from '../../catalog/catalog';
import type { Chart } from '../../catalog/chart';
import type { Table } from '../../catalog/table';
import type { TaskOptions } from '../../engine/engine';
import type { Session } from '../../engine/session';
import { quoteName, quoteText } from '../../sql/quote';
import { kindOf } from '../../sql/types';
import { counted, listed } from '../../text/wording';

export interface Point {
  /** A label, a number, or a time in milliseconds. */
  x: string | number;
  /** Where a histogram's bar ends. */
  x2?: number;
  y: number;
  series: string;
}

export interface Drawing {
  chart: Chart;
  axis: 'label' | 'number' | 'time';
  yLabel: string;
  points: Point[];
  series: string[];
  /** Whatever was combined or left out. */
  notes: string[];
}

const MOST = { bars: 30, labels: 200, series: 8, linePoints: 600, dots: 3000, bins: 24 };

/** A round step that divides a range into about this many parts. */
function roundStep(range: number, parts: number): number {
  const power = 10 ** Math.floor(Math.log10(range / parts));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => range / step <= parts)!;
}

const one = async <Row extends unknown[]>(session: Session, sql: string) => (await session.rows<Row>(sql))[0]!;

async function histogram(session: Session, rows: string): Promise<Point[]> {
  const [low, high, whole] = await one<[number, number, boolean]>(
    session,
    `SELECT min(x), max(x), bool_and(x = floor(x)) FROM ${rows}`,
  );
  const step = high > low ? Math.max(whole ? 1 : 0, roundStep(high - low, MOST.bins)) : 1;
  const bins = await session.rows<[number, number]>(
    `SELECT floor(x / ${step}::DOUBLE + 1e-9), count(*) FROM ${rows} GROUP BY 1 ORDER BY 1`,
  );
  return bins.map(([bin, y]) => ({
    x: +(bin * step).toPrecision(12),
    x2: +((bin + 1) * step).toPrecision(12),
    y,
    series: '',
  }));
}

const pointsFrom = async (session: Session, sql: string) =>
  (await session.rows<[Point['x'], number, string]>(sql)).map(([x, y, series]): Point => ({ x, y, series }));

/** Splits an axis into equal parts. */
async function binOf(session: Session, rows: string, axis: 'x' | 'y', parts: number): Promise<string> {
  const [low, high] = await one<[number, number]>(session, `SELECT min(${axis}), max(${axis}) FROM ${rows}`);
  return `floor((${axis} - (${low})::DOUBLE) / (${(high - low) / parts || 1})::DOUBLE)`;
}

async function draw(session: Session, table: Table, chart: Chart): Promise<Drawing> {
  const { kind, x, series } = chart;
  const notes: string[] = [];
  const xKind = kindOf(table.columns.find(({ name }) => name === x)?.type ?? '');
  const axis =
    kind === 'bar' || kind === 'stacked'
      ? 'label'
      : xKind === 'date'
        ? 'time'
        : xKind === 'number'
          ? 'number'
          : 'label';
  const label = (name: string) => `coalesce(regexp_replace(${quoteName(name)}::VARCHAR, ' 00:00:00$', ''), '(empty)')`;
  const xValue = {
    label: label(x!),
    number: `${quoteName(x!)}::DOUBLE`,
    time: `CASE WHEN isfinite(${quoteName(x!)}) THEN system.main.epoch_ms(${quoteName(x!)}::TIMESTAMP)::DOUBLE END`,
  }[axis];
  const values = kind === 'histogram' || !chart.y.length ? [undefined] : chart.y;
  const all = `(${values
    .map(
      (
        y,
        i,
      ) => `SELECT ${xValue} AS x, ${y ? quoteName(y) : 1}::DOUBLE AS y, ${series && kind !== 'histogram' ? label(series) : quoteText(values.length > 1 ? y! : '')} AS series,
    ${axis === 'label' && xKind === 'date' ? `system.main.epoch(${quoteName(x!)})` : 'row_number() OVER ()'} AS place, ${i} AS turn FROM ${quoteName(table.name)}`,
    )
    .join(' UNION ALL ')})`;
  let rows = `(FROM ${all} WHERE isfinite(y)${axis === 'label' ? '' : ' AND isfinite(x)'})`;
  const [count, pairs, xs] = await one<[number, number, number]>(
    session,
    `SELECT count(*), count(DISTINCT (x, series)), count(DISTINCT x) FROM ${rows}`,
  );
  const empty = table.rowCount * values.length - count;
  if (empty) notes.push(`${counted(empty, 'empty value is', 'empty values are')} left out.`);
  const drawing: Drawing = {
    chart,
    axis,
    yLabel: values[0] ? listed(chart.y) : 'rows',
    points: [],
    series: [''],
    notes,
  };
  if (count === 0) return drawing;
  if (kind === 'histogram') return { ...drawing, points: await histogram(session, rows) };

  const [found] = await one<[number]>(session, `SELECT count(DISTINCT series) FROM ${rows}`);
  drawing.series = (
    await session.rows<[string]>(
      `SELECT series FROM ${rows} GROUP BY series ORDER BY min(turn), sum(abs(y)) DESC, series LIMIT ${MOST.series}`,
    )
  ).flat();
  if (found > MOST.series) {
    notes.push(`Only the ${MOST.series} largest of ${found.toLocaleString('en-US')} values of ${series} are shown.`);
    rows = `(FROM ${rows} WHERE series IN (${drawing.series.map(quoteText).join(', ')}))`;
  }
  if (kind === 'scatter') {
    if (count <= MOST.dots)
      return { ...drawing, points: await pointsFrom(session, `SELECT x, y, series FROM ${rows}`) };
    notes.push(`${counted(count, 'row')} are drawn with nearby points merged into one.`);
    const cells = Math.round(90 / Math.sqrt(drawing.series.length));
    return {
      ...drawing,
      points: await pointsFrom(
        session,
        `SELECT avg(x), avg(y), series FROM ${rows} GROUP BY series, ${await binOf(session, rows, 'x', cells)}, ${await binOf(session, rows, 'y', cells)}`,
      ),
    };
  }
  if (pairs < count && values[0]) notes.push(`Rows with the same ${x} are added up.`);
  rows = `(SELECT x, sum(y) AS y, series, min(place) AS place FROM ${rows} GROUP BY x, series)`;
  if (axis !== 'label') {
    if (xs <= MOST.linePoints)
      return { ...drawing, points: await pointsFrom(session, `SELECT x, y, series FROM ${rows} ORDER BY x`) };
    notes.push(`${counted(xs, 'point')} are averaged into ${MOST.linePoints / 2} steps.`);
    return {
      ...drawing,
      points: await pointsFrom(
        session,
        `SELECT avg(x), avg(y), series FROM ${rows} GROUP BY series, ${await binOf(session, rows, 'x', MOST.linePoints / 2)} ORDER BY 1`,
      ),
    };
  }
  const most =
    kind === 'line'
      ? MOST.labels
      : kind === 'bar'
        ? Math.max(6, Math.min(MOST.bars, Math.floor(60 / drawing.series.length)))
        : MOST.bars;
  if (xs > most)
    notes.push(
      `Only the ${kind === 'line' ? `first ${most}` : `${most} largest`} of ${xs.toLocaleString('en-US')} values of ${x} are shown.`,
    );
  const kept = `SELECT x, min(place) AS first, sum(abs(y)) AS size FROM ${rows} GROUP BY x ORDER BY ${kind === 'line' ? 'first' : 'size DESC, first'} LIMIT ${most}`;
  const order = kind !== 'line' && xKind !== 'date' && (xs > most || pairs < count) ? 'size DESC, first' : 'first';
  return {
    ...drawing,
    points: await pointsFrom(session, `SELECT x, y, series FROM ${rows} JOIN (${kept}) USING (x) ORDER BY ${order}`),
  };
}

/** A chart's points, reduced in the engine to as many as can be read. */
export const drawingOf = (catalog: Catalog, table: Table, chart: Chart, options?: TaskOptions) =>
  catalog.with(table, (session, named) => draw(session, named, chart), options);
