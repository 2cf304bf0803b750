import type { Meaning } from '../../catalog/meaning';
import { shapeOf } from '../../catalog/shape';
import type { Table } from '../../catalog/table';

/** What a column means, given the part that it plays in its table's shape. Its heading need not say so. */
export function shapedMeaning(table: Table, name: string, meaning: Meaning): Meaning {
  const [lines, money, survey] = [shapeOf(table, 'lines'), shapeOf(table, 'money'), shapeOf(table, 'survey')];
  const measure = (more: Partial<Meaning>): Meaning => ({ role: 'measure', unit: meaning.unit, ...more });
  if (name === lines?.key) return { role: 'identifier' };
  if (name === lines?.price) return measure({ combine: 'average' });
  if (name === lines?.quantity) return { role: 'measure', combine: 'sum' };
  if (name === lines?.amount || name === lines?.total) return measure({ combine: 'sum' });
  if (name === money?.balance) return measure({ combine: 'latest' });
  if (name === money?.in) return measure({ combine: 'sum', direction: money.in === money.out ? 'signed' : 'in' });
  if (name === money?.out) return measure({ combine: 'sum', direction: 'out' });
  if (name === survey?.recommend) return measure({ combine: 'average' });
  if ([...(survey?.scales ?? []), ...(survey?.ticks ?? [])].some(({ column }) => column === name))
    return { ...meaning, role: 'category' };
  if (name === survey?.comments) return { ...meaning, role: 'text' };
  const isRefused = 'shapeChoices' in table && table.shapeChoices?.money === false;
  return isRefused ? { ...meaning, direction: undefined } : meaning;
}
