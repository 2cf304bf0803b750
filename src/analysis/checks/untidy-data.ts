import { withAncestors } from '../../catalog/ancestry';
import { Catalog } from '../../catalog/catalog';
import { doubtsOf } from '../../catalog/doubts';
import type { Result } from '../../catalog/table';
import type { Warning } from '../../catalog/warning';
import type { Doubt } from '../../formats/read-types';
import { is, lex, mentionedNames } from '../../sql/lexer';
import { findByName, sameName } from '../../sql/names';
import type { FromItem } from '../../sql/parse';
import { quoteName, quoteText } from '../../sql/quote';
import { labelOf } from '../../sql/scopes';
import { asReference, callsIn, type Reference } from '../../sql/tree';
import { counted, listed, quoted } from '../../text/wording';
import { CheckedQuery } from './checked-query';

const AGGREGATES = ['sum', 'avg', 'mean', 'count', 'median', 'fsum'];

const aggregates = (sql: string) => lex(sql).some((token, i, all) => is(token, ...AGGREGATES) && is(all[i + 1], '('));

/** Whether a query that reads the table itself keeps the doubtful rows apart from the others. */
async function keepsApart(
  checked: CheckedQuery,
  source: FromItem,
  { column, labels }: Doubt,
  isAlone: boolean,
): Promise<boolean> {
  if (!column) return false;
  const { from, where } = checked.select!;
  const name = `${quoteName(labelOf(source))}.${quoteName(column)}`;
  const grouped = groupedColumns(checked).some((reference) => sameName(reference.name, column));
  if (isAlone && grouped && !lex(checked.sql).some((token) => is(token, 'over', 'rollup', 'cube', 'grouping')))
    return true;
  const isDoubtful = `coalesce(${name}::VARCHAR, '') IN (${labels.map(quoteText).join(', ')})`;
  const probe = `SELECT count(*) FILTER (${isDoubtful}), count(*) ${checked.text(from)}\n${checked.text(where)}`;
  if (!(await checked.describe(probe)).length) return false;
  const [doubtful, all] = (await checked.rows<[number, number]>(probe))[0]!;
  return doubtful === 0 || (isAlone && doubtful === all);
}

/** Warns when a result adds up rows that may be totals of the others, in its own query or in one behind it. */
export async function doubtfulRows(catalog: Catalog, result: Result, queries: CheckedQuery[]): Promise<Warning[]> {
  const [warnings, chain]: [Warning[], Result[]] = [[], withAncestors(catalog, [result])];
  for (const root of chain.some(({ origin }) => aggregates(origin.sql)) ? result.lineage.roots : []) {
    const table = catalog.get(root.id);
    const readers = queries.flatMap((checked) =>
      (checked.select?.sources ?? [])
        .filter((source) => sameName(source.table ?? '', root.name))
        .map((source) => ({ checked, source })),
    );
    const isDirect =
      readers.length > 0 && !chain.slice(0, -1).some(({ lineage }) => lineage.roots.some(({ id }) => id === root.id));
    for (const doubt of doubtsOf(table)) {
      let isSafe = isDirect;
      for (const { checked, source } of readers)
        isSafe &&= await keepsApart(checked, source, doubt, queries.length === 1);
      if (!isSafe)
        warnings.push({
          check: 'doubt',
          text: `This may count something twice. In ${root.name}: ${doubt.text}`,
          unquoted: `This may count something twice: some rows of ${root.name} may be totals of the others.`,
          fix: { tableId: root.id, column: doubt.column, labels: doubt.labels },
        });
    }
  }
  return warnings;
}

/** The plain columns that a query's rows are grouped by, or made distinct on. */
function groupedColumns({ select }: CheckedQuery): Reference[] {
  if (!select?.group && !select?.distinct) return [];
  return select.items.flatMap(({ expression }) => asReference(expression) ?? []);
}

/** Warns when one thing, spelled in several ways, is split across groups or only partly matched by a filter. */
export async function splitSpellings(catalog: Catalog, result: Result, queries: CheckedQuery[]): Promise<Warning[]> {
  const texts = new Set(lex(result.origin.sql).flatMap(({ kind, value }) => (kind === 'text' ? value : [])));
  const distinctCounts = queries
    .flatMap(({ select }) => callsIn(select?.select?.nodes ?? []))
    .filter(({ name, arguments: nodes }) => name === 'count' && is(nodes[0], 'distinct'));
  const grouped = [
    ...queries.flatMap(groupedColumns),
    ...distinctCounts.flatMap((call) => asReference(call.arguments.slice(1)) ?? []),
  ];
  const names = mentionedNames(result.origin.sql);
  const warnings: Warning[] = [];
  for (const table of result.lineage.roots.flatMap(({ id }) => catalog.get(id) ?? [])) {
    for (const [i, { name }] of table.columns.entries()) {
      const groups = (names.has(name.toLowerCase()) && table.profiles?.[i]?.spellings) || [];
      const partly = groups.find(
        (values) => values.some((value) => texts.has(value)) && !values.every((value) => texts.has(value)),
      );
      const shownAs =
        groups.length &&
        grouped.some((reference) => sameName(reference.name, name)) &&
        findByName(result.columns, name);
      const rows = shownAs
        ? await queries[0]!.rows<[string]>(
            `SELECT DISTINCT ${quoteName(name)}::VARCHAR FROM ${quoteName(result.name)} LIMIT 10000`,
          )
        : undefined;
      const split =
        grouped.some((reference) => sameName(reference.name, name)) &&
        groups.find((values) => !rows || values.some((value) => rows.some(([shown]) => shown === value)));
      const fix = { tableId: table.id, column: name };
      if (partly)
        warnings.push({
          check: 'spellings',
          fix,
          unquoted: `${name} has ${counted(partly.filter((value) => !texts.has(value)).length, 'other spelling')} of a value, which this does not match.`,
          text: `${name} also has ${listed(partly.filter((value) => !texts.has(value)).map(quoted), 3)}, which this does not match along with ${quoted(partly.find((value) => texts.has(value))!)}.`,
        });
      else if (split)
        warnings.push({
          check: 'spellings',
          fix,
          unquoted: `In ${name}, ${split.length} spellings look like one value, but count separately here.`,
          text: `In ${name}, ${listed(split.map(quoted), 3)} look like one value, but count separately here.`,
        });
    }
  }
  return warnings;
}
