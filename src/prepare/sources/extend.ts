import type { Overlap, SourceWithRows } from '../../catalog/records/sources';
import { sourcesWithRows } from '../../catalog/sources';
import { isImported, type DataTable } from '../../catalog/table';
import { untidied } from '../../catalog/tidying';
import { localZone } from '../../engine/time-zones';
import { bracketed, quoteName } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { unitedColumns } from './columns';
import { combine, type Combination, type Earlier } from './combine';
import { countingOf } from './counting';
import { labelled } from './labels';
import { pool, type Combining } from './pool';
import { columnRemarks, gapRemarks } from './remarks';
import { gapsBetween, runsNewestFirst, spansOf } from './spans';

const NO_OVERLAP: Overlap = { repeats: 0, edits: 0, unmatched: 0 };

/** Whether a query's rows go into these columns with no change to either. */
async function fits({ session }: Combining, sql: string, columns: Column[]): Promise<boolean> {
  const own = await session.describe(sql);
  if (own.length !== columns.length) return false;
  const empty = columns.map(({ name, type }) => `NULL::${type} AS ${quoteName(name)}`);
  const both = await session.describe(`SELECT ${empty.join(', ')} UNION ALL ${bracketed(sql)}`);
  return columns.every(
    ({ name, type }, i) => own[i]?.name === name && kindOf(own[i].type) === kindOf(type) && both[i]?.type === type,
  );
}

/**
 * What `combine` would give, where files only add later days to a table. Rows that are alike have one day, so the new
 * files are compared with just those whose days they reach. Gives nothing if the table's rows, or how they count, might change.
 */
export async function extend(
  combining: Combining,
  table: DataTable,
  earlier: Earlier,
  given: SourceWithRows[],
): Promise<Combination | undefined> {
  if (!isImported(table) || !table.combined?.basis || earlier.overlap !== table.overlap) return undefined;
  const { sourceColumn, periodColumn, basis } = table.combined;
  const [olds, named, { columns, times }] = [sourcesWithRows(table), labelled(given), untidied(table)];
  const added = named.slice(olds.length);
  const united = unitedColumns(named, columns);
  const keepsOlds = olds.every(
    ({ rows, label }, i) => named[i]?.rows.dataId === rows.dataId && named[i].label === label,
  );
  const haveAllColumns = united.every(({ within }) => within.every(Boolean));
  if (!added.length || !keepsOlds || !haveAllColumns || (times && times.zone !== localZone())) return undefined;

  const pooled = await pool(combining, added, unitedColumns(added, columns));
  const dated = await spansOf(combining.session, pooled.rows, pooled.columns);
  const later = added.flatMap((_, i) => dated?.spans.get(i) ?? []);
  const spans = [...basis.spans, ...later];
  const newestFirst = runsNewestFirst(spans);
  const areLater = later.length === added.length && later.every(({ to }) => basis.spans.every((old) => old.to <= to));
  if (!areLater || dated?.column !== basis.dateColumn || newestFirst !== runsNewestFirst(basis.spans)) return undefined;

  const near = olds.filter((_, i) => later.some(({ from }) => from <= (basis.spans[i]?.to ?? from)));
  if (near.length === olds.length) return undefined;
  const before = near.length > 1 ? await combine(combining, earlier, near) : NO_OVERLAP;
  const after = await combine(combining, earlier, [...near, ...added], { skipped: near.length, newestFirst });
  const { key, counter } = basis.overlap;
  const isComparedAlike =
    after.combined.basis?.dateColumn === basis.dateColumn && after.key === key && after.counter === counter;
  if (!isComparedAlike || before.edits || after.edits || !(await fits(combining, after.sql, columns))) return undefined;

  const overlap = {
    ...basis.overlap,
    repeats: basis.overlap.repeats + after.repeats - before.repeats,
    unmatched: basis.overlap.unmatched + after.unmatched - before.unmatched,
  };
  const { rowCount, areSnapshots, remarks, ...counts } = countingOf(named, overlap, {
    chosen: table.overlap,
    isDated: true,
  });
  return {
    ...overlap,
    sources: [...named.slice(0, olds.length), ...after.sources.slice(near.length)],
    sql: after.sql,
    joinsAt: newestFirst ? 'start' : 'end',
    rowCount,
    freshDays: [...olds.map(() => undefined), ...after.freshDays.slice(near.length)],
    areSnapshots,
    combined: {
      sourceColumn,
      periodColumn,
      ...counts,
      basis: { dateColumn: basis.dateColumn, spans, overlap },
      remarks: [...remarks, ...gapRemarks(gapsBetween(spans)), ...columnRemarks(named, united, [])],
    },
  };
}
