import type { LoadedTables } from '../../catalog/loaded-tables';
import type { Combined, Days, SourceWithRows } from '../../catalog/sources';
import type { ImportedTable } from '../../catalog/table';
import type { Session } from '../../engine/session';
import { findByName, freeName } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { newId } from '../../storage/ids';
import { unitedColumns, type UnitedColumn } from './columns';
import { labelled, namedPeriods } from './labels';
import { overlapOf, type Overlap } from './overlap';
import { columnRemarks, gapRemarks, overlapRemarks } from './remarks';
import type { SourceReader } from './source-reader';
import { daysBetweenSpans, gapsBetween, spansBy, spansOf } from './spans';

/** Files with this share of the smaller one's rows in common are exports of one list. */
const MOSTLY = 0.5;

export interface Combination extends Overlap {
  sources: SourceWithRows[];
  combined: Combined;
  /** Gives the table's rows, for as long as the engine task lasts. */
  sql: string;
  rowCount: number;
  /** For each source, the days of the rows that no other has. */
  freshDays: (Days | undefined)[];
  /** Whether the files look like one list as it stood at different times. */
  areSnapshots: boolean;
}

/** Each source's SQL for a column. An empty one says nothing of its type; if types still differ, all become text. */
async function aligned(session: Session, names: string[], { within }: UnitedColumn) {
  const kindsOf = (columns: (Column | undefined)[]) =>
    new Set(columns.flatMap((one) => (one ? (kindOf(one.type) === 'other' ? one.type : kindOf(one.type)) : [])));
  const filled = [...within];
  for (const [i, column] of kindsOf(within).size > 1 ? within.entries() : [])
    if (column && !(await session.count(`FROM ${names[i]} WHERE ${quoteName(column.name)} IS NOT NULL LIMIT 1`)))
      filled[i] = undefined;
  const isText = kindsOf(filled).size !== 1;
  return {
    isMixed: kindsOf(filled).size > 1,
    values: filled.map((column) => `${column ? quoteName(column.name) : 'NULL'}${isText ? '::VARCHAR' : ''}`),
  };
}

/** Puts all sources' rows in one engine table, with the number of each one's source and its place there. */
async function pool(
  session: Session,
  loaded: LoadedTables,
  reader: SourceReader,
  sources: SourceWithRows[],
  united: UnitedColumn[],
) {
  const names: string[] = [];
  for (const { rows } of sources) names.push(await reader.load(session, loaded, rows));
  const columns: { name: string; isMixed: boolean; values: string[] }[] = [];
  for (const column of united) columns.push({ name: column.name, ...(await aligned(session, names, column)) });
  const selects = names.map((from, i) => {
    const items = columns.map(({ name, values }) => `${values[i]} AS ${quoteName(name)}`);
    return `SELECT ${items.join(', ')}, ${i} AS _quern_source, row_number() OVER () AS _quern_place FROM ${from}`;
  });
  const rows = loaded.reserve(newId());
  await session.arrow(`CREATE TABLE ${rows} AS ${selects.join(' UNION ALL ')}`);
  await session.execute(names.map((name) => `DROP TABLE ${name};`).join(' '));
  return {
    rows,
    columns: (await session.describe(`FROM ${rows}`)).slice(0, united.length),
    mixed: columns.filter(({ isMixed }) => isMixed).map(({ name }) => name),
  };
}

const bySource = (values: (string | number | boolean)[]) => `[${values.join(', ')}][_quern_source + 1]`;

/** Works out a table's rows from its sources, in the order of their dates. Nothing changes until the rows are taken. */
export async function combine(
  session: Session,
  loaded: LoadedTables,
  reader: SourceReader,
  table: Pick<ImportedTable, 'combined' | 'overlap' | 'primaryKey'> & { columns: Column[] },
  given: SourceWithRows[],
): Promise<Combination> {
  const named = labelled(given);
  const united = unitedColumns(named, table.columns);
  const { rows, columns, mixed } = await pool(session, loaded, reader, named, united);
  const dated = await spansOf(session, rows, columns);
  const found = dated ? undefined : namedPeriods(named);
  const differ = new Set(found?.all.map((one) => one?.value)).size > 1 || table.combined?.periodColumn;
  const periods = found && differ && !findByName(columns, found.unit) ? found : undefined;

  const sources = named.map((source, i) => {
    const [span, period] = [dated?.spans.get(i), periods?.all[i]];
    const days: Days | undefined = span ? { from: span.from, to: span.to } : period?.days;
    const has = united.filter(({ within }) => within[i]).map(({ name }) => name);
    return { source, span, period, days, has, rowCount: source.rows.rowCount };
  });
  const timeOf = ({ span, period }: (typeof sources)[number]) =>
    span ? Date.parse(span.to) : (period?.order ?? Number.MAX_SAFE_INTEGER);
  const inOrder = sources.toSorted((a, b) => timeOf(a) - timeOf(b));
  await session.execute(`UPDATE ${rows} SET _quern_source = ${bySource(sources.map((one) => inOrder.indexOf(one)))}`);

  const [declaredKey, secondKey] = table.primaryKey ?? [];
  const overlap = await overlapOf({
    session,
    rows,
    columns,
    sources: inOrder,
    dateColumn: dated?.column,
    declaredKey: secondKey ? undefined : declaredKey,
  });
  const { key, repeats, edits, unmatched } = overlap;
  const total = sources.reduce((sum, { rowCount }) => sum + rowCount, 0);
  const comparable = total - Math.max(...sources.map(({ rowCount }) => rowCount));
  const mostlyShared = repeats + edits > 0 && repeats + edits >= comparable * MOSTLY;
  // A row that is alike in two periods' files belongs to each, unless a key shows it to be one of a few that spilled over.
  const isOnce = periods ? Boolean(key) && !mostlyShared : true;
  const once = table.overlap ? table.overlap === 'once' : isOnce;
  const areSnapshots = repeats > 0 && mostlyShared && (dated ? edits + unmatched > 0 : repeats >= comparable * MOSTLY);

  const names = columns.map(({ name }) => name);
  const sourceColumn = freeName(table.combined?.sourceColumn ?? 'source', names);
  const items = [
    ...names.map(quoteName),
    ...(periods
      ? [`${bySource(inOrder.map(({ period }) => period?.value ?? 'NULL'))} AS ${quoteName(periods.unit)}`]
      : []),
    `${bySource(inOrder.map(({ source }) => quoteText(source.label)))} AS ${quoteName(sourceColumn)}`,
  ];
  // The table runs the way that its first file does, so that the latest balance of a day is still at the same end.
  const newestFirst = sources.map(({ span }) => span?.newestFirst).find((one) => one !== undefined) ?? false;
  const turns = inOrder.map(({ span }) => ((span?.newestFirst ?? newestFirst) !== newestFirst ? -1 : 1));
  const fresh =
    dated && once && repeats
      ? await spansBy(session, `(FROM ${rows} WHERE NOT _quern_shared)`, dated.column)
      : undefined;
  const periodDays = periods?.unit === 'date' ? [] : sources.flatMap(({ period }) => period?.days ?? []);
  return {
    ...overlap,
    sources: sources.map(({ source, days }) => ({ ...source, days })),
    sql: `SELECT ${items.join(', ')} FROM ${rows} ${once ? 'WHERE NOT _quern_repeat AND NOT _quern_edited' : ''}
      ORDER BY _quern_source ${newestFirst ? 'DESC' : ''}, _quern_place * ${bySource(turns)}`,
    rowCount: once ? total - repeats - edits : total,
    freshDays: sources.map((one) => (fresh ? fresh.get(inOrder.indexOf(one)) : one.days)),
    areSnapshots,
    combined: {
      sourceColumn,
      periodColumn: periods?.unit,
      overlapping: repeats + edits,
      once,
      remarks: [
        ...overlapRemarks(overlap, {
          once,
          mostlyShared,
          isChosen: Boolean(table.overlap),
          isDated: Boolean(dated),
          period: periods?.unit,
          total,
        }),
        ...gapRemarks(dated ? gapsBetween([...dated.spans.values()]) : daysBetweenSpans(periodDays)),
        ...columnRemarks(named, united, mixed),
        ...(periods ? sources : []).flatMap(({ source, period }) =>
          period
            ? []
            : {
                text: `${source.label} is not named for a ${periods?.unit}, so its rows have none.`,
                look: true,
                warns: [periods?.unit ?? ''],
              },
        ),
      ],
    },
  };
}
