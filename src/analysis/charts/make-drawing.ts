import { Catalog } from '../../catalog/catalog';
import type { Chart } from '../../catalog/chart';
import { isResult, type Table } from '../../catalog/table';
import type { TaskOptions } from '../../engine/engine';
import { Session } from '../../engine/session';
import { parse } from '../../sql/parse';
import { quoteName, quoteText } from '../../sql/quote';
import { kindOf } from '../../sql/types';
import { newId } from '../../storage/ids';
import { counted, inWords, listed, midSentence } from '../../text/wording';
import { axisKeys, type AxisKeys } from './axis-keys';
import { chartColumns, type ChartColumn } from './column-parts';
import { histogramOf, scatterOf } from './distributions';
import type { Drawing, Panel, Series } from './drawing';
import { partialTest, timePlaces } from './time-axis';
import { withoutTotals } from './total-rows';

/** Measures share a panel if they have one unit, and the smaller would still be seen beside the larger. */
const MOST_APART = { withUnit: 30, without: 8 };
const ROWS: ChartColumn = { name: 'Rows', type: 'BIGINT', part: 'measure', days: 0, addsUp: true, isSortKey: false };

/** How many categories and series a kind has room for. */
function roomIn({ kind, y, series }: Chart): [places: number, series: number] {
  if (kind === 'pivot') return [200, 24];
  if (kind === 'heatmap') return [30, 24];
  if (kind === 'donut') return [6, 1];
  if (kind === 'multiples') return [12, 12];
  if (kind === 'line' || kind === 'area') return [60, 6];
  const isGrouped = (kind === 'bar' || kind === 'column') && (series !== undefined || y.length > 1);
  return [isGrouped || kind === 'column' ? 12 : 25, isGrouped ? 5 : 7];
}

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
  const measures = chart.y.length ? chart.y.map((name) => columnNamed(name)!) : [ROWS];
  if (kind === 'number' && (!x || table.rowCount === 1)) return headlinesOf(session, table, chart, measures, columns);
  if (kind === 'histogram') return histogramOf(session, table, chart, x!);
  if (kind === 'scatter') return scatterOf(session, table, chart, columns);

  const valueOf = (column: ChartColumn) =>
    column === ROWS ? '1' : `if(isfinite(${quoteName(column.name)}::DOUBLE), ${quoteName(column.name)}, NULL)`;
  const ranking = measures.find(({ isSortKey }) => isSortKey) ?? measures[0]!;
  const from = `FROM ${quoteName(table.name)}`;
  const [lowest] = (await session.rows<[number]>(`SELECT min(${valueOf(ranking)})::DOUBLE ${from}`))[0]!;
  const hasOrder = isResult(table) && parse(table.origin.sql).order !== undefined;
  const [mostPlaces, mostSeries] = roomIn(chart);
  const common = {
    session,
    table,
    size: `${valueOf(ranking)}::DOUBLE`,
    addsUp: measures.every(({ addsUp }) => addsUp),
  };
  const isRunning = /line|area|column|multiples|number/.test(kind);
  const isOrdered = (column: ChartColumn, runs: boolean) =>
    column.part === 'period' ? !ranking.isSortKey || runs : runs && kindOf(column.type) === 'number';
  const keepsOrder = hasOrder
    ? !(ranking.isSortKey && (lowest < 0 || split))
    : !isResult(table) && table.rowCount <= mostPlaces;
  const across = { ...common, column: x!, most: mostPlaces, keepsOrder };
  let axis = await axisKeys({ ...across, isOrdered: isOrdered(x!, isRunning) });
  // Bars have a line each, so a long run of periods is cut like any other list.
  if (!isRunning && axis.places.length > Math.max(mostPlaces, 60))
    axis = await axisKeys({ ...across, isOrdered: false, keepsOrder: true });
  const down = split && { ...common, column: split, most: mostSeries, keepsOrder: false };
  let splits = down && (await axisKeys({ ...down, isOrdered: split.part === 'period' }));
  if (splits && splits.places.length > Math.max(mostSeries, 8)) splits = await axisKeys({ ...down!, isOrdered: false });

  const figures = measures.map((column) => `${column.addsUp ? 'sum' : 'avg'}(${valueOf(column)})::DOUBLE`);
  const rows = await session.rows<[string, string, number, ...(number | null)[]]>(
    `FROM (SELECT ${axis.sql} AS _x, ${splits?.sql ?? "''"} AS _series, count(*), ${figures.join(', ')} ${from} GROUP BY 1, 2)
     WHERE list_contains([${axis.keys.flatMap((key) => (key === undefined ? [] : quoteText(key))).join(', ')}]::VARCHAR[], _x)
     ${splits ? `AND list_contains([${splits.keys.flatMap((key) => (key === undefined ? [] : quoteText(key))).join(', ')}]::VARCHAR[], _series)` : ''}`,
  );
  const cells = new Map(rows.map((row) => [`${row[0]}\0${row[1]}`, row]));
  const seriesOf = measures.map((column, m) =>
    (splits?.keys ?? ['']).flatMap((key, s): Series[] => {
      const { label = inWords(column.name), match, isOther } = splits?.places[s] ?? {};
      const values = axis.keys.map(
        (place) => (cells.get(`${place}\0${key}`)?.[3 + m] as number | null | undefined) ?? null,
      );
      return key === undefined
        ? []
        : [
            {
              name: label,
              short: splits?.places[s]?.tick?.join(' ').trim(),
              column: column === ROWS ? undefined : column.name,
              match,
              isOther,
              values,
              partial: [],
            },
          ];
    }),
  );
  const panels = panelsOf(measures, seriesOf, Boolean(split), /stacked|share|diverging|area|heatmap|pivot/.test(kind));
  const [drawn, reason] = truthfulKind(chart, panels, axis);
  const isCombined =
    !axis.gatheredBy &&
    measures[0] !== ROWS &&
    rows.some(
      ([place, key, count]) =>
        count > 1 &&
        !axis.places[axis.keys.indexOf(place)]!.isOther &&
        !splits?.places[splits.keys.indexOf(key)]!.isOther,
    );
  const same = listed([x!, split ?? []].flat().map(({ name }) => midSentence(inWords(name))));
  const how = common.addsUp ? 'added up' : measures.some(({ addsUp }) => addsUp) ? 'added up or averaged' : 'averaged';
  const notes = [
    ...[axis, splits ?? []]
      .flat()
      .flatMap(({ notes, gatheredBy }) => (gatheredBy ? [...notes, `Rows are ${how} by ${gatheredBy}.`] : notes)),
    ...(isCombined ? [`Rows with the same ${same} are ${how}.`] : []),
    ...markPartial(partialTest(tables, table, x!.name, Boolean(axis.gatheredBy)), axis, seriesOf.flat()),
    ...(reason ? [reason] : []),
  ];
  const drawing = {
    chart: { ...chart, kind: drawn },
    axis: axis.axis,
    xLabel: inWords(x!.name),
    xUnit: x!.unit,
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
