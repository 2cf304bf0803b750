import { compareQueries, type ResultComparison } from '../analysis/compare-results';
import type { Catalog } from '../catalog/catalog';
import type { Result, Table } from '../catalog/table';
import { findByName } from '../sql/names';
import { parse } from '../sql/parse';
import { quoteName } from '../sql/quote';
import { withoutDirection } from '../sql/scopes';
import { asReference, split, textAt } from '../sql/tree';
import type { Column } from '../sql/types';

export interface Verdict {
  right: boolean;
  wrongOrder: boolean;
  comparison: ResultComparison;
}

/** The columns that a query sorts by, if they are all in its result. Rows that tie on them may come in any order. */
function sortColumns(sql: string, columns: Column[]): string[] | undefined {
  const { body, order } = parse(sql);
  const names = split(order?.nodes ?? [], ',')
    .map(withoutDirection)
    .map((key) => {
      const same =
        body.kind === 'select'
          ? body.items.findIndex(({ expression }) => textAt(sql, expression) === textAt(sql, key))
          : -1;
      return (
        findByName(columns, asReference(key)?.name ?? '') ??
        columns[key[0]?.kind === 'number' ? Number(key[0].value) - 1 : same]
      )?.name;
    });
  return names.every((name) => name !== undefined) ? names : undefined;
}

/** Judges an attempt by its rows, however its SQL got them: against the frozen answer if there is one, or else the solution's. */
export async function judgeAttempt(
  catalog: Catalog,
  attempt: Result,
  { solution, ordered }: { solution: string; ordered: boolean },
  answer?: Table,
): Promise<Verdict> {
  const expected = answer ? `FROM ${quoteName(answer.name)}` : solution;
  const given = `FROM ${quoteName(attempt.name)}`;
  const comparison = await catalog.use(`${expected}\n${given}`, async (session) =>
    compareQueries(session, expected, given, sortColumns(solution, await session.describe(expected))),
  );
  const sameRows = comparison.same && !comparison.missingColumns.length && !comparison.extraColumns.length;
  const wrongOrder = sameRows && ordered && !comparison.sameOrder;
  return { right: sameRows && !wrongOrder, wrongOrder, comparison };
}
