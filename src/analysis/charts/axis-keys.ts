import type { Table } from '../../catalog/table';
import { Session } from '../../engine/session';
import { quoteName, quoteText } from '../../sql/quote';
import { kindOf } from '../../sql/types';
import { numberText } from '../../text/locale';
import { spokenNumber } from '../../text/units';
import { counted, inWords, midSentence } from '../../text/wording';
import type { ChartColumn } from './column-parts';
import { roundStep } from './distributions';
import type { Drawing, Place } from './drawing';
import { cyclePlace, stepFor, timePlaces, type TimeStep } from './time-axis';

/** The values of a column that a chart has room for, and the SQL that gives each row its place among them. */
export interface AxisKeys {
  axis: Drawing['axis'];
  places: Place[];
  /** The text that `sql` gives for each place. */
  keys: (string | undefined)[];
  sql: string;
  step?: TimeStep;
  /** The longer periods or bands that rows were gathered into, in words. */
  gatheredBy?: string;
  /** For months or quarters of no particular year, each one's first month and the month after its last. */
  months?: ([number, number] | undefined)[];
  notes: string[];
}

export interface AxisRequest {
  session: Session;
  table: Table;
  column: ChartColumn;
  /** The SQL of a row's size, by which categories are ranked. */
  size: string;
  addsUp: boolean;
  most: number;
  /** Whether periods and numbers run along it in order, and whether categories keep the query's own order. */
  isOrdered: boolean;
  keepsOrder: boolean;
}

const [EMPTY, OTHER] = ['\u0001empty', '\u0001other'];
const MOST_POINTS = 800;

const labelOfKey = (key: string) => (key === EMPTY ? '(empty)' : key.replace(/ 00:00:00$/, '') || '(blank)');

/** Periods or numbers in order, gathered into longer steps if there are too many. */
async function orderedKeys(
  { session, table, column }: AxisRequest,
  keys: string[],
  sql: string,
): Promise<AxisKeys | undefined> {
  const [name, from, kind] = [quoteName(column.name), `FROM ${quoteName(table.name)}`, kindOf(column.type)];
  const known = keys.filter((key) => key !== EMPTY && !/inf|nan/i.test(key));
  const words = midSentence(inWords(column.name));
  const notes = known.length < keys.length ? [`Rows with no ${words} are left out.`] : [];
  if (keys.length > MOST_POINTS && (kind === 'date' || kind === 'number')) {
    const value = kind === 'date' ? `system.main.epoch(${name}) / 86400` : `${name}::DOUBLE`;
    const [range] = (
      await session.rows<[number]>(`SELECT max(${value}) - min(${value}) ${from} WHERE isfinite(${name})`)
    )[0]!;
    const [step, width] = [range > 3 ? stepFor(range) : undefined, roundStep(range, 300)];
    const gathered =
      kind === 'number'
        ? `round(floor(${value} / ${width}) * ${width}, 9)::VARCHAR`
        : step
          ? `date_trunc('${step}', ${name})::DATE::VARCHAR`
          : `time_bucket(INTERVAL 10 MINUTES, ${name}::TIMESTAMP)::VARCHAR`;
    const found = (await session.rows<[string]>(`SELECT DISTINCT ${gathered} ${from} WHERE isfinite(${name})`)).flat();
    const places = kind === 'date' ? timePlaces(found, column, step) : numberPlaces(found, column);
    const by = kind === 'date' ? (step ?? 'ten minutes') : `steps of ${spokenNumber(width)}`;
    return (
      places && {
        ...places,
        places: places.places.map((place) => (kind === 'date' && step ? place : { ...place, match: undefined })),
        sql: gathered,
        gatheredBy: by,
        notes,
      }
    );
  }
  const times = column.part === 'period' ? timePlaces(known, column) : undefined;
  if (times) return { ...times, sql, notes };
  const cycle = known.map((key) => ({ key, ...cyclePlace(key, column)! }));
  if (column.part === 'period' && cycle.every(({ label }) => label)) {
    cycle.sort((a, b) => a.order - b.order);
    return {
      axis: 'period',
      sql,
      notes,
      keys: cycle.map(({ key }) => key),
      months: cycle.map(({ months }) => months),
      places: cycle.map(({ key, label }) => ({
        label,
        tick: [label.replace(/(?<=^\p{L}{3})\p{L}*day$/u, ''), ''],
        match: { column: column.name, values: [key] },
      })),
    };
  }
  return kind === 'number' ? { ...numberPlaces(known, column), sql, notes } : undefined;
}

function numberPlaces(given: string[], column: ChartColumn): Pick<AxisKeys, 'axis' | 'places' | 'keys'> {
  const keys = given.toSorted((a, b) => Number(a) - Number(b));
  const labelOf = (key: string) =>
    column.unit || Math.abs(Number(key)) >= 10_000 ? spokenNumber(key, column.unit) : String(Number(key));
  return {
    axis: 'number',
    keys,
    places: keys.map((key) => ({
      label: labelOf(key),
      at: Number(key),
      match: { column: column.name, values: [key] },
    })),
  };
}

export async function axisKeys(request: AxisRequest): Promise<AxisKeys> {
  const { session, table, column, size, most, addsUp, isOrdered, keepsOrder } = request;
  const sql = `coalesce(${quoteName(column.name)}::VARCHAR, ${quoteText(EMPTY)})`;
  const found = await session.rows<[string, number, number]>(
    `SELECT key, min(place), count(*) OVER () FROM (SELECT ${sql} AS key, ${size} AS size, row_number() OVER () AS place FROM ${quoteName(table.name)})
     GROUP BY key ORDER BY abs(${addsUp ? 'sum' : 'avg'}(size)) DESC NULLS LAST, 2 LIMIT ${MOST_POINTS + 1}`,
  );
  const ordered = isOrdered
    ? await orderedKeys(
        request,
        found.map(([key]) => key),
        sql,
      )
    : undefined;
  if (ordered) return ordered;

  const count = found[0]?.[2] ?? 0;
  const kept = found.slice(0, count > most ? most - Number(addsUp) : most);
  const keys = (keepsOrder ? kept.toSorted((a, b) => a[1] - b[1]) : kept).map(([key]) => key);
  const values = keys.map((key) => (key === EMPTY ? null : key));
  const periods = column.part === 'period' ? timePlaces(keys, column) : undefined;
  const places = keys.map((key, i): Place => ({
    label: periods?.places[periods.keys.indexOf(key)]?.label ?? labelOfKey(key),
    match: { column: column.name, values: [values[i]!] },
  }));
  const words = midSentence(inWords(column.name));
  if (count <= most) return { axis: 'label', places, keys, sql, notes: [] };
  if (!addsUp)
    return {
      axis: 'label',
      places,
      keys,
      sql,
      notes: [`Only the ${most} largest of ${counted(count, 'value')} of ${words} are shown.`],
    };
  return {
    axis: 'label',
    places: [
      ...places,
      {
        label: `Other (${numberText(count - kept.length)})`,
        isOther: true,
        match: { column: column.name, values, not: true },
      },
    ],
    keys: [...keys, OTHER],
    sql: `if(${sql} IN (${keys.map(quoteText).join(', ')}), ${sql}, ${quoteText(OTHER)})`,
    notes: [],
  };
}
