import { currentSql, withAncestors } from '../../catalog/ancestry';
import type { Catalog } from '../../catalog/catalog';
import { isUnreadRow } from '../../catalog/lineage';
import type { Loss } from '../../catalog/records/lineage';
import { reportOf } from '../../catalog/sources';
import { isResult, type Result } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import { throwIfStopped } from '../../engine/errors';
import { findByName } from '../../sql/names';
import { quoteName } from '../../sql/quote';
import { scopesOf } from '../../sql/scopes';
import { messageOf } from '../../text/errors';
import { counted, listed, quoted } from '../../text/wording';
import { meaningOf } from '../meanings/meanings';
import { CheckedQuery, type Prober } from './checked-query';
import { checkQueries } from './query-checks';
import { tinyPValues } from './tiny-p-values';
import { doubtfulRows, splitSpellings } from './untidy-data';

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

function lossWarning(catalog: Catalog, { table, column, count, text: own }: Loss): Warning {
  if (own)
    return {
      check: 'import',
      text: own,
      unquoted: count
        ? `${counted(count, 'value or row', 'values or rows')} of ${table} went missing or were repeated when it was tidied.`
        : own,
    };
  const source = catalog.find(table);
  const { strays, setAside } = reportOf(source);
  const lost = column
    ? strays.filter((stray) => stray.column === column).map(({ text }) => text)
    : setAside.filter(isUnreadRow).map(({ text }) => text);
  const which = lost.length === count ? `: ${listed([...new Set(lost)].map(quoted), column ? 5 : 2)}` : '';
  const text = column
    ? `${counted(count, 'value')} of ${quoted(column)} in ${table} could not be read and counted as empty here`
    : `${counted(count, 'row')} of ${table} could not be read and did not count here`;
  return { check: 'import', text: `${text}${which}. See its import report.`, unquoted: `${text}.` };
}

/** A result that joins tables is looked into again, for as long as its inputs are as they were. */
async function sqlOfResult(catalog: Catalog, name: string, signal: AbortSignal): ReturnType<Prober['sqlOf']> {
  const result = catalog.find(name);
  if (!isResult(result)) return undefined;
  const joins = (sql: string) =>
    scopesOf(sql).some(({ query: { body } }) => body.kind === 'select' && body.sources.length > 1);
  if (result.lineage.roots.length < 2 && !withAncestors(catalog, [result]).some(({ origin }) => joins(origin.sql)))
    return undefined;
  if (result.lineage.inputs.some(({ id, dataId }) => catalog.get(id)?.dataId !== dataId)) return 'changed';
  return { sql: await currentSql(catalog, result, { signal }) };
}

function proberFor(catalog: Catalog, signal: AbortSignal): Prober {
  const options = { signal, background: true };
  return {
    tables: catalog.all,
    rows: (sql) => catalog.use(sql, (session) => session.rows(sql), options),
    describe: (sql) =>
      catalog
        .use(sql, (session) => session.describe(sql), options)
        .catch((error: unknown) => {
          if (/^(Binder|Catalog|Parser) Error/.test(messageOf(error))) return [];
          throw error;
        }),
    meaningOf(name, column) {
      const table = catalog.find(name);
      const found = table && findByName(table.columns, column);
      return found && meaningOf(catalog.all, table, found);
    },
    sqlOf: (name) => sqlOfResult(catalog, name, signal),
  };
}

/** Looks for the ways in which a query that runs is often wrong, by asking the real data. The warnings stay with the result. */
export async function checkResult(catalog: Catalog, result: Result, signal?: AbortSignal): Promise<Warning[]> {
  const { sql, unrun, caveats = [] } = result.origin;
  const timeLimit = AbortSignal.timeout(TIME_LIMIT_MS);
  const prober = proberFor(catalog, AbortSignal.any([timeLimit, ...(signal ? [signal] : [])]));
  const warnings = [...caveats, ...result.lineage.losses.map((loss) => lossWarning(catalog, loss))];
  const unmade = new Set<string>();
  async function attempt(subject: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch {
      throwIfStopped(signal);
      unmade.add(subject);
    }
  }

  // A check that runs out of time may end the engine, so the result is saved first.
  await catalog.safeToStop();
  const empty: Warning[] = [];
  await attempt('an empty result', async () => empty.push(...(await emptiness(result, prober))));
  const queries = scopesOf(sql).map((scope) => new CheckedQuery(sql, scope, prober));
  warnings.push(...(await checkQueries(queries, prober, attempt, !unrun)));
  if (!unrun) {
    await attempt('a p-value that has lost its digits', async () =>
      warnings.push(...(await tinyPValues(result, prober))),
    );
    await attempt('rows that are totals', async () => warnings.push(...(await doubtfulRows(catalog, result, queries))));
    await attempt('several spellings of one value', async () =>
      warnings.push(...(await splitSpellings(catalog, result, queries))),
    );
  }
  warnings.push(...empty);
  if (unmade.size) {
    const why = timeLimit.aborted ? ` within ${TIME_LIMIT_MS / 1000} seconds` : '';
    warnings.push({
      check: 'unfinished',
      text: `The check for ${listed([...unmade], 3)} could not be made${why}, so that mistake is not ruled out.`,
    });
  }
  const distinct = [...new Map(warnings.map((warning) => [warning.text, warning])).values()];
  catalog.update(result, { warnings: distinct });
  return distinct;
}
