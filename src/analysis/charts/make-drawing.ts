import { Catalog } from '../../catalog/catalog';
import type { Chart } from '../../catalog/chart';
import { type Table } from '../../catalog/table';
import type { TaskOptions } from '../../engine/engine';
import { Session } from '../../engine/session';
import { quoteName } from '../../sql/quote';
import { newId } from '../../storage/ids';
import { counted, inWords, listed, midSentence } from '../../text/wording';
import { type AxisKeys } from './axis-keys';
import { chartColumns, type ChartColumn } from './column-parts';
import { histogramOf, scatterOf } from './distributions';
import type { Drawing, Panel, Series } from './drawing';
import { axesOf, notesOnMerging, ROWS, seriesIn, totalsOf } from './series';
import { partialTest, timePlaces } from './time-axis';
import { withoutTotals } from './total-rows';

/** Measures share a panel if they have one unit, and the smaller would still be seen beside the larger. */
const MOST_APART = { withUnit: 30, without: 8 };
const sizeOf = ({ values }: Series) => Math.max(0, ...values.map((value) => Math.abs(value ?? 0)));

/** A line for all the others together would flatten the few that are named. */
function withOtherApart(panel: Panel): Panel[] {
  const [named, other] = [panel.series.filter(({ isOther }) => !isOther), panel.series.find(({ isOther }) => isOther)];
  if (!other || sizeOf(other) <= 2 * Math.max(...named.map(sizeOf))) return [panel];
  return [
    { ...panel, series: named },
    { ...panel, label: `${panel.label}: ${midSentence(other.name)}`, series: [other] },
  ];
}

function panelsOf(measures: ChartColumn[], seriesOf: Series[][], isSplit: boolean, isOneScale: boolean): Panel[] {
  const panels: Panel[] = [];
  for (const [i, { name, unit, addsUp }] of measures.entries()) {
    const series = seriesOf[i]!;
    const shared = panels.find((panel) => {
      const sizes = [...panel.series, ...series].map(sizeOf).filter(Boolean);
      const isNear =
        Math.max(...sizes) <= Math.min(...sizes) * MOST_APART[unit ? 'withUnit' : 'without'] &&
        (unit !== undefined || panel.addsUp === addsUp);
      return !isSplit && JSON.stringify(panel.unit) === JSON.stringify(unit) && (isOneScale || isNear);
    });
    if (shared)
      Object.assign(shared, { label: '', addsUp: shared.addsUp && addsUp, series: [...shared.series, ...series] });
    else panels.push({ label: inWords(name), unit, addsUp, series });
  }
  return panels;
}

/** The kind to draw in place of one that would mislead, and why. */
function truthfulKind({ kind }: Chart, panels: Panel[], axis: AxisKeys): [Chart['kind'], string?] {
  const values = panels.flatMap(({ series }) => series.flatMap((one) => one.values));
  const isWhole = panels.every(({ addsUp, unit }) => addsUp || unit?.kind === 'percent');
  const isOfParts = kind === 'donut' || kind === 'share' || kind === 'diverging';
  const isNegative = values.some((value) => (value ?? 0) < 0);
  const isStacked = kind === 'stacked' || (kind === 'area' && panels.some(({ series }) => series.length > 1));
  if ((isOfParts || isStacked) && !isWhole)
    return [kind === 'area' ? 'line' : 'bar', 'These values are not parts of a whole, so they stand apart.'];
  if ((isOfParts || (kind === 'area' && isStacked)) && isNegative)
    return [kind === 'area' ? 'line' : 'bar', 'Some values are negative, so they are not drawn as parts of a whole.'];
  // A line through a few scattered days would be all gaps.
  const isSparse = axis.step === 'day' && axis.keys.filter(Boolean).length < axis.keys.length * 0.6;
  return [
    kind === 'line' && isSparse && isWhole && panels.every(({ series }) => series.length === 1) ? 'column' : kind,
  ];
}

/** Marks the periods that the data covers in part. A month of no particular year takes its year from its series. */
function markPartial(isPartial: (span: [number, number]) => boolean, axis: AxisKeys, all: Series[]): string[] {
  const labels = new Set<string>();
  for (const series of all) {
    const year = /^\d{4}$/.test(series.name) ? Number(series.name) : undefined;
    const filled = [...series.values.keys()].filter((i) => series.values[i] !== null);
    for (const i of new Set([filled[0], filled.at(-1)].filter((one) => one !== undefined))) {
      const months = axis.months?.[i];
      const span =
        axis.places[i]!.span ??
        (year && months && ([Date.UTC(year, months[0]), Date.UTC(year, months[1])] as [number, number]));
      if (!span || !isPartial(span)) continue;
      series.partial.push(i);
      labels.add(axis.places[i]!.label + (months ? ` ${year}` : ''));
    }
  }
  return labels.size ? [`${listed([...labels], 3)} ${labels.size > 1 ? 'are' : 'is'} incomplete.`] : [];
}

async function headlinesOf(
  session: Session,
  table: Table,
  chart: Chart,
  measures: ChartColumn[],
  columns: ChartColumn[],
): Promise<Drawing> {
  const named = columns.filter(({ part }) => part === 'label' || part === 'period').slice(0, 2);
  const [row = []] = await session.cells(`FROM ${quoteName(table.name)} LIMIT 1`, [...measures, ...named]);
  const label = named
    .map((column, i) => [row[measures.length + i] ?? '(empty)', column] as const)
    .map(([key, column]) => (column.part === 'period' && timePlaces([key], column)?.places[0]?.label) || key)
    .join(', ');
  const panels = measures.map(({ name, unit, addsUp }, i) => ({
    label: inWords(name),
    unit,
    addsUp,
    series: [
      {
        name: inWords(name),
        column: name,
        values: [row[i] === null ? null : Number(row[i])],
        exact: row[i] ?? undefined,
        partial: [],
      },
    ],
  }));
  return { chart, axis: 'label', xLabel: '', places: [{ label }], panels, notes: [] };
}

async function draw(
  session: Session,
  table: Table,
  chart: Chart,
  tables: Table[],
  columns: ChartColumn[],
): Promise<Drawing> {
  const { kind } = chart;
  const columnNamed = (name?: string) => columns.find((column) => column.name === name);
  const [x, split] = [columnNamed(chart.x), columnNamed(chart.series)];
  const measures = chart.y.length ? chart.y.flatMap((name) => columnNamed(name) ?? []) : [ROWS];
  // Only headline figures can do without an axis.
  if (!x || (kind === 'number' && table.rowCount === 1)) return headlinesOf(session, table, chart, measures, columns);
  if (kind === 'histogram') return histogramOf(session, table, chart, x);
  if (kind === 'scatter') return scatterOf(session, table, chart, columns);

  const axes = await axesOf(session, table, chart, { x, split, measures });
  const { axis } = axes;
  const totals = await totalsOf(session, table, axes, measures);
  const series = seriesIn(totals, axes, measures);
  const panels = panelsOf(measures, series, Boolean(split), /stacked|share|diverging|area|heatmap|pivot/.test(kind));
  const [drawn, reason] = truthfulKind(chart, panels, axis);
  const notes = [
    ...notesOnMerging(totals, axes, { x, split, measures }),
    ...markPartial(partialTest(tables, table, x.name, Boolean(axis.gatheredBy)), axis, series.flat()),
    ...(reason ? [reason] : []),
  ];
  const drawing = {
    chart: { ...chart, kind: drawn },
    axis: axis.axis,
    xLabel: inWords(x.name),
    xUnit: x.unit,
    places: axis.places,
    panels: drawn === 'line' ? panels.flatMap(withOtherApart) : panels,
    notes,
  };
  // A balance holds between the days on which it changed.
  return axis.step === 'day' && !panels.some(({ addsUp }) => addsUp) ? withoutEmptyPlaces(drawing) : drawing;
}

function withoutEmptyPlaces(drawing: Drawing): Drawing {
  const kept = [...drawing.places.keys()].filter((i) => drawing.places[i]!.match);
  const places = kept.map((i) => ({ ...drawing.places[i]!, at: drawing.places[i]!.span![0] }));
  const panels = drawing.panels.map((panel) => ({
    ...panel,
    series: panel.series.map((one) => ({ ...one, values: kept.map((i) => one.values[i]!) })),
  }));
  return kept.length === drawing.places.length ? drawing : { ...drawing, axis: 'time', places, panels };
}

/** A chart's figures, reduced in the engine to as many as can be read. */
export function drawingOf(catalog: Catalog, table: Table, chart: Chart, options: TaskOptions = {}): Promise<Drawing> {
  const columns = chartColumns(catalog.all, table);
  const clause = withoutTotals(catalog.all, table, columns);
  return catalog.use(
    [table],
    async (session, loaded) => {
      const whole = { ...table, name: loaded.nameOf(table) };
      if (!clause) return draw(session, whole, chart, catalog.all, columns);
      const name = loaded.reserve(newId());
      await session.arrow(`CREATE TABLE ${name} AS FROM ${quoteName(whole.name)} ${clause}`);
      const rowCount = await session.count(`FROM ${name}`);
      const apart = columns.map((column) => ({ ...column, addsUp: false }));
      if (!rowCount) return draw(session, whole, chart, catalog.all, apart);
      const drawing = await draw(session, { ...table, name, rowCount }, chart, catalog.all, columns);
      const left = table.rowCount - rowCount;
      return left
        ? {
            ...drawing,
            notes: [...drawing.notes, `${counted(left, 'row of totals is', 'rows of totals are')} left out.`],
          }
        : drawing;
    },
    options,
  );
}
