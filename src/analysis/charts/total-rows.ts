import type { Table } from '../../catalog/table';
import { is, lex } from '../../sql/lexer';
import { quoteName, quoteText } from '../../sql/quote';
import { queriesBehind, type ChartColumn } from './column-parts';

const TOTAL = /^\W*((grand |sub-?)?totals?|all|overall)\b/i;

/** The clause that leaves out the totals which a query has put among its rows, by ROLLUP or the like, or by UNION under a label. */
export function withoutTotals(tables: Table[], table: Table, columns: ChartColumn[]): string | undefined {
  const tokens = queriesBehind(tables, table).flatMap((sql) => lex(sql));
  const rollsUp = tokens.some(
    (token, i) => is(token, 'rollup', 'cube') || (is(token, 'sets') && is(tokens[i - 1], 'grouping')),
  );
  if (!rollsUp && !tokens.some((token) => is(token, 'union'))) return undefined;
  const labels = tokens
    .filter(({ kind, value }) => kind === 'text' && TOTAL.test(value))
    .map(({ value }) => quoteText(value));
  const keys = columns.filter(({ part }) => part === 'label' || part === 'period').map(({ name }) => quoteName(name));
  const size = columns.find(({ part }) => part === 'measure');
  if (!keys.length || !size || !(rollsUp || labels.length)) return undefined;
  const isOpen = (key: string) => `coalesce(${key}::VARCHAR IN (${labels.join(', ') || "''"}), ${rollsUp})::INTEGER`;
  const open = keys.map(isOpen).join(' + ');
  const alike = `PARTITION BY ${keys.join(', ')}`;
  // A group with no label looks like a total, and is then the smallest of one row more than the totals would make.
  return `QUALIFY ${open} = 0 OR (count(*) OVER (${alike}) > ${open} AND row_number() OVER (${alike} ORDER BY abs(${quoteName(size.name)})) = 1)
    ORDER BY rowid`;
}
