import { findByName } from '../sql/names';
import type { FromItem } from '../sql/parse';
import { plainName } from '../sql/quote';
import { labelOf } from '../sql/scopes';
import { textAt } from '../sql/tree';
import type { Named } from '../sql/visible-columns';
import type { TableKeys } from './records/keys';
import type { Table } from './table';

type Keyed = Named & TableKeys & { id?: string };

/** The conditions that would join two sources of a query by their known keys. */
export function keyConditions(sql: string, a: FromItem, b: FromItem, tables: (Keyed | Table)[]): string[] {
  const labelled = (source: FromItem, column: string) => {
    const node = source.nodes.findLast(({ value }) => value === labelOf(source));
    return `${node ? textAt(sql, node) : plainName(labelOf(source))}.${plainName(column)}`;
  };
  return [
    [a, b],
    [b, a],
  ].flatMap((pair) => {
    const [child, parent] = pair.map((source) => findByName(tables, source.table ?? ''));
    const keys =
      (child && 'foreignKeys' in child ? child.foreignKeys : [])?.filter(
        ({ tableId, status }) => tableId === parent?.id && status !== 'rejected',
      ) ?? [];
    return keys.map(({ columns, references }) =>
      columns.map((column, i) => `${labelled(pair[0]!, column)} = ${labelled(pair[1]!, references[i]!)}`).join(' AND '),
    );
  });
}
