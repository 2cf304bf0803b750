import type { Combined, Days, Overlap, SourceWithRows } from '../../catalog/records/sources';
import type { ImportedTable } from '../../catalog/table';
import { findByName, freeName } from '../../sql/names';
import { quoteName, quoteText } from '../../sql/quote';
import type { Column } from '../../sql/types';
import { unitedColumns } from './columns';
import { countingOf } from './counting';
import { labelled, namedPeriods } from './labels';
import { overlapOf } from './overlap';
import { pool, type Combining } from './pool';
import { columnRemarks, gapRemarks, periodRemarks } from './remarks';
import { daysBetweenSpans, gapsBetween, isWhollyDated, runsNewestFirst, spansBy, spansOf } from './spans';

export interface Combination extends Overlap {
  sources: SourceWithRows[];
  combined: Combined;
  /** Gives the table's rows, for as long as the engine task lasts. */
  sql: string;
  /** If set, `sql` gives only the rows that join those which the table has, at this end of them. */
  joinsAt?: 'start' | 'end';
  rowCount: number;
  /** For each source, the days of the rows that no other has. */
  freshDays: (Days | undefined)[];
  /** Whether the files look like one list as it stood at different times. */
  areSnapshots: boolean;
}

const bySource = (values: (string | number | boolean)[]) => `[${values.join(', ')}][_quern_source + 1]`;

export type Earlier = Pick<ImportedTable, 'combined' | 'overlap' | 'primaryKey'> & { columns: Column[] };

/**
 * Works out a table's rows from its sources, in the order of their dates. Nothing changes until the rows are taken.
 * With `part`, these are only the latest of the table's sources, and the rows of the first few are left out.
 */
export async function combine(
  combining: Combining,
  table: Earlier,
  given: SourceWithRows[],
  part?: { skipped: number; newestFirst: boolean },
): Promise<Combination> {
  const { session } = combining;
  const named = labelled(given);
  const united = unitedColumns(named, table.columns);
  const { rows, columns, mixed } = await pool(combining, named, united);
  const dated = await spansOf(session, rows, columns);
  const found = dated ? undefined : namedPeriods(named);
  const differ = new Set(found?.all.map((one) => one?.value)).size > 1 || table.combined?.periodColumn;
  const periods = found && differ && !findByName(columns, found.unit) ? found : undefined;

  const sources = named.map((source, i) => {
    const [span, period] = [dated?.spans.get(i), periods?.all[i]];
    const days: Days | undefined = span ? { from: span.from, to: span.to } : period?.days;
    const has = united.filter(({ within }) => within[i]).map(({ name }) => name);
    return { source, span, period, days, has };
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
  const { once, overlapping, rowCount, areSnapshots, remarks } = countingOf(named, overlap, {
    chosen: table.overlap,
    isDated: Boolean(dated),
    period: periods?.unit,
  });
  const spans = sources.flatMap(({ span }) => span ?? []);
  const isRegular =
    dated && spans.length === sources.length && !mixed.length && (await isWhollyDated(session, rows, dated.column));

  const names = columns.map(({ name }) => name);
  const sourceColumn = freeName(table.combined?.sourceColumn ?? 'source', names);
  const items = [
    ...names.map(quoteName),
    ...(periods
      ? [`${bySource(inOrder.map(({ period }) => period?.value ?? 'NULL'))} AS ${quoteName(periods.unit)}`]
      : []),
    `${bySource(inOrder.map(({ source }) => quoteText(source.label)))} AS ${quoteName(sourceColumn)}`,
  ];
  const newestFirst = part?.newestFirst ?? runsNewestFirst(spans);
  const turns = inOrder.map(({ span }) => ((span?.newestFirst ?? newestFirst) !== newestFirst ? -1 : 1));
  const fresh =
    dated && once && overlap.repeats
      ? await spansBy(session, `(FROM ${rows} WHERE NOT _quern_shared)`, dated.column)
      : undefined;
  const periodDays = periods?.unit === 'date' ? [] : sources.flatMap(({ period }) => period?.days ?? []);
  return {
    ...overlap,
    sources: sources.map(({ source, days }) => ({ ...source, days })),
    sql: `SELECT ${items.join(', ')} FROM ${rows}
      WHERE _quern_source >= ${part?.skipped ?? 0} ${once ? 'AND NOT _quern_repeat AND NOT _quern_edited' : ''}
      ORDER BY _quern_source ${newestFirst ? 'DESC' : ''}, _quern_place * ${bySource(turns)}`,
    rowCount,
    freshDays: sources.map((one) => (fresh ? fresh.get(inOrder.indexOf(one)) : one.days)),
    areSnapshots,
    combined: {
      sourceColumn,
      periodColumn: periods?.unit,
      overlapping,
      once,
      basis: isRegular ? { dateColumn: dated.column, spans, overlap } : undefined,
      remarks: [
        ...remarks,
        ...gapRemarks(dated ? gapsBetween(spans) : daysBetweenSpans(periodDays)),
        ...columnRemarks(named, united, mixed),
        ...(periods ? periodRemarks(named, periods) : []),
      ],
    },
  };
}
