import { Catalog } from '../catalog/catalog';
import type { Table } from '../catalog/table';
import { namesWhole } from '../formats/totals/labels';
import { quoteName } from '../sql/quote';
import type { Column } from '../sql/types';
import { inferMeaning } from './meanings/infer-meaning';

/** Beyond this, only a value that is named like a total is worth a pass over the table. */
const QUICK_ROWS = 200_000;

/** The value of a category whose rows add up those of all its other values, wherever in the table they stand. */
export async function findTotalValue(
  catalog: Catalog,
  table: Table,
  column: Column,
  values: string[],
): Promise<string | undefined> {
  const isCategory = values.length > 2 && values.length <= 400 && values.length * 2 <= table.rowCount;
  if (!isCategory || (table.rowCount > QUICK_ROWS && !values.some(namesWhole))) return undefined;
  const summed = table.columns.find((other) => {
    const { role, combine } = inferMeaning(table, other);
    return role === 'measure' && combine !== 'average';
  });
  if (!summed) return undefined;
  const [name, amount] = [quoteName(column.name), quoteName(summed.name)];
  const [largest, ...others] = await catalog.with(
    table,
    (session, named) =>
      session.rows<[string, number, number]>(
        `SELECT ${name}, sum(${amount}::DOUBLE), count(*) FROM ${quoteName(named.name)} WHERE ${name} IS NOT NULL GROUP BY 1 ORDER BY 2 DESC NULLS LAST`,
      ),
    { background: true },
  );
  const [value, total, rows] = largest!;
  const rest = others.reduce((sum, other) => sum + other[1], 0);
  // Among regions and their countries, the world is less than all the others together.
  if (namesWhole(value)) return total > 0 && total >= rest * 0.2 ? value : undefined;
  return total >= 5000 && rows > 1 && others[1]![1] > 0 && Math.abs(total - rest) <= total * 1e-6 ? value : undefined;
}
