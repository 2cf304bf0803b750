import type { Catalog } from '../../catalog/catalog';
import { isImported, type Result } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import { EngineFailure, Stopped, throwIfStopped } from '../../engine/errors';
import type { Session } from '../../engine/session';
import { mentionedNames } from '../../sql/lexer';
import { quoteName } from '../../sql/quote';
import { scopesOf } from '../../sql/scopes';
import { counted, quoted } from '../../text/wording';
import { CheckedQuery, type Prober } from './checked-query';
import { equalsNull, filterValues, lastDay, notInNulls } from './filters';
import { fanOut, missingCondition } from './joins';
import { limitWithoutOrder, numbersAsText, unionDrops } from './ordering';

const CHECKS = [
  equalsNull,
  filterValues,
  notInNulls,
  lastDay,
  missingCondition,
  limitWithoutOrder,
  numbersAsText,
  unionDrops,
  fanOut,
];
const TIME_LIMIT_MS = 20_000;

async function emptiness(result: Result, prober: Prober): Promise<Warning[]> {
  if (result.origin.unrun) return [];
  if (result.rowCount === 0)
    return [{ check: 'empty', text: 'No rows matched. That may be the answer, or a filter may be too narrow.' }];
  const filled = result.columns.map(({ name }) => `${quoteName(name)} IS NOT NULL`).join(' OR ');
  const [row] = await prober.rows<[number]>(
    `SELECT count(*) FROM (FROM ${quoteName(result.name)} WHERE ${filled} LIMIT 1)`,
  );
  return row?.[0] === 0
    ? [
        {
          check: 'all-null',
          text: 'Every value is empty (NULL), which usually means that no rows matched. It does not mean zero.',
        },
      ]
    : [];
}

/** Doubts from an import follow its rows into every answer. */
function importLosses(catalog: Catalog, { origin, lineage }: Result): Warning[] {
  const names = mentionedNames(origin.sql);
  return lineage.inputs.flatMap(({ id }) => {
    const table = catalog.get(id);
    if (!isImported(table)) return [];
    const { strays, setAside } = table.source.report;
    const lost = setAside.filter(({ reason }) => /fields|JSON/.test(reason)).length;
    const columns = [...Map.groupBy(strays, (stray) => stray.column)].filter(([column]) =>
      names.has(column.toLowerCase()),
    );
    return [
      ...columns.map(
        ([column, values]) =>
          `${counted(values.length, 'value')} of ${quoted(column)} in ${table.name} could not be read and counted as empty here. See its import report.`,
      ),
      ...(lost
        ? [`${counted(lost, 'row')} of ${table.name} could not be read and did not count here. See its import report.`]
        : []),
    ].map((text) => ({ check: 'import', text }));
  });
}

/** Looks for the ways in which a query that runs is often wrong, by asking the real data. The warnings stay with the result. */
export async function checkResult(catalog: Catalog, result: Result, signal?: AbortSignal): Promise<Warning[]> {
  const { sql } = result.origin;
  const limited = AbortSignal.any([AbortSignal.timeout(TIME_LIMIT_MS), ...(signal ? [signal] : [])]);
  const attempt = <T>(probe: string, work: (session: Session) => Promise<T[]>) =>
    catalog.use(probe, work, { signal: limited, background: true }).catch((error: unknown) => {
      if (error instanceof Stopped || error instanceof EngineFailure) throw error;
      return [];
    });
  const prober: Prober = {
    rows: (probe) => attempt(probe, (session) => session.rows(probe)),
    describe: (probe) => attempt(probe, (session) => session.describe(probe)),
  };
  const warnings = [...(result.origin.caveats ?? []), ...importLosses(catalog, result)];
  try {
    // A check that runs out of time may end the engine, so the result is saved first.
    await catalog.saved((table) => catalog.isFragile(table));
    const queries = scopesOf(sql).map((scope) => new CheckedQuery(sql, scope, prober));
    const empty = await emptiness(result, prober);
    for (const check of result.origin.unrun ? [equalsNull] : CHECKS) {
      for (const checked of queries) for await (const warning of check(checked)) warnings.push(warning);
    }
    warnings.push(...empty);
  } catch {
    throwIfStopped(signal);
    warnings.push({ check: 'unfinished', text: 'This query was too large to check fully for common mistakes.' });
  }
  const distinct = [...new Map(warnings.map((warning) => [warning.text, warning])).values()];
  catalog.update(result, { warnings: distinct });
  return distinct;
}
