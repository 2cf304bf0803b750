import { inferMeaning } from '../../analysis/meanings/infer-meaning';
import { doubtsAsLosses } from '../../catalog/doubts';
import { lossesOf } from '../../catalog/lineage';
import type { LookupKey, StepOf } from '../../catalog/records/tidying';
import { distinctNames, findByName, freeName } from '../../sql/names';
import { plainName, quoteName } from '../../sql/quote';
import { kindOf, type Column } from '../../sql/types';
import { counted, listed, quoted } from '../../text/wording';
import {
  columnIn,
  newColumnName,
  rowOrder,
  textOfColumn,
  type Evidence,
  type StepInput,
  type StepPlan,
} from './step-plan';

/** A key as it is compared: text whatever its capitals and padding, and dates by the period chosen. */
function keyOf(column: Column, other: Column, by: LookupKey['by'], label: string): string {
  const [name, kind] = [`${label}${plainName(column.name)}`, kindOf(column.type)];
  if (kind === 'date' && by === 'year') return `year(${name})`;
  if (kind === 'date' && kindOf(other.type) === 'date') return by ? `date_trunc('month', ${name})::DATE` : name;
  if (kind === 'number' && (kindOf(other.type) === 'number' || by === 'year')) return name;
  if (kind === 'date' && by) throw new Error(`${quoted(other.name)} holds no dates, so it cannot be matched by month.`);
  return `lower(trim(${label}${textOfColumn(column)}))`;
}

/** Brings columns of another table to the rows that match. It never adds or drops a row. */
export async function lookUp(step: StepOf<'lookup'>, input: StepInput): Promise<StepPlan> {
  const { columns, from, session, table } = input;
  const other = input.other(step.tableId);
  if (!other) throw new Error('The table that it looks in is no longer here.');
  if (!step.keys.length || !step.columns.length) throw new Error('Choose the columns to match, and those to bring.');
  const theirs = (name: string) => columnIn(other.columns, name, `${other.name} has`);
  const keys = step.keys.map(({ own, theirs: their, by }, i) => {
    const [a, b] = [columnIn(columns, own), theirs(their)];
    return { a, b, own: keyOf(a, b, by, 'own.'), theirs: keyOf(b, a, by, ''), name: `key_${i + 1}` };
  });
  const taken = columns.map(({ name }) => name);
  const brought = step.columns.map(theirs).map((column, i) => {
    if (step.sum && kindOf(column.type) !== 'number')
      throw new Error(`${quoted(column.name)} holds no numbers to add up.`);
    taken.push(
      step.as && step.columns.length === 1
        ? newColumnName(columns, step.as)
        : freeName(findByName(columns, column.name) ? `${other.name} ${column.name}` : column.name, taken),
    );
    return { column, name: taken.at(-1)!, value: `value_${i + 1}` };
  });
  const source = plainName(other.name);
  const keyList = keys.map((key) => `${key.theirs} AS ${key.name}`).join(', ');
  if (!step.sum) {
    const clashes = await session.count(
      `SELECT ${keyList} FROM ${source} WHERE ${keys.map((key) => `${key.theirs} IS NOT NULL`).join(' AND ')} GROUP BY ALL HAVING count(DISTINCT (${brought.map(({ column }) => plainName(column.name)).join(', ')})) > 1`,
    );
    if (clashes)
      throw new Error(
        `${other.name} has several different rows for ${counted(clashes, 'match', 'matches')}. Add them up, or match on more columns.`,
      );
  }
  const values = brought.map(
    ({ column, value }) => `${step.sum ? 'sum' : 'any_value'}(${plainName(column.name)}) AS ${value}`,
  );
  const found = `(\n  SELECT ${keyList}, ${values.join(', ')}\n  FROM ${source}\n  GROUP BY ALL\n) AS other`;
  const on = keys.map((key) => `${key.own} = other.${key.name}`).join(' AND ');
  const names = brought.map(({ name }) => name);
  const summable = brought
    .filter(({ column }) => step.sum || inferMeaning(other, column).combine === 'sum')
    .map(({ name }) => name);
  const root = (column: Column) => ({ tableId: other.id, column: column.name });
  const unnamed: Evidence[] = [
    {
      sql: `SELECT ${keys.map(({ a }) => `own.${plainName(a.name)}`).join(', ')}, count(*) AS "Rows" FROM ${from} AS own ANTI JOIN ${found} ON ${on} GROUP BY ALL ORDER BY ALL`,
      grouped: true,
      say: (count) =>
        count
          ? `${counted(count, 'row')} of ${table.name} found no match in ${other.name}, and ${listed(names.map(quoted))} is empty there.`
          : undefined,
      warns: names,
    },
    {
      sql: `SELECT other.* FROM (SELECT ${keyList}, count(*) AS "Rows" FROM ${source} GROUP BY ALL) AS other ANTI JOIN ${from} AS own ON ${on} ORDER BY ALL`,
      grouped: true,
      say: (count) =>
        count
          ? `${counted(count, 'row')} of ${other.name} matched no row of ${table.name}, and did not come across.`
          : undefined,
      warns: step.sum ? names : undefined,
    },
    {
      sql: `SELECT ${keys.map(({ own, name }) => `${own} AS ${name}`).join(', ')}, count(*) AS "Rows" FROM ${from} AS own SEMI JOIN ${found} ON ${on} GROUP BY ALL HAVING count(*) > 1 ORDER BY ALL`,
      grouped: true,
      say: (count) =>
        count && summable.length
          ? `${counted(count, 'row')} of ${table.name} share their match with another, so a sum of ${listed(summable.map(quoted), 3, 'or')} counts some amounts more than once.`
          : undefined,
      warns: summable,
    },
  ];
  const evidence = unnamed.map((one, i) =>
    i
      ? {
          ...one,
          sql: `FROM (${one.sql}) AS shown(${distinctNames([...keys.map(({ a, b }) => (i > 1 ? a : b).name), 'Rows'])
            .map(quoteName)
            .join(', ')})`,
        }
      : one,
  );
  return {
    sql: `SELECT own.*, ${brought.map(({ value, name }) => `other.${value} AS ${plainName(name)}`).join(', ')}\nFROM ${from} AS own\nLEFT JOIN ${found} ON ${on}\nORDER BY own.${rowOrder(input)}`,
    made: brought.map(({ column, name }) => [
      name,
      { from: keys.map(({ a }) => a.name), lookedUp: { keys: keys.map(({ b }) => root(b)), column: root(column) } },
    ]),
    evidence,
    losses: [
      ...lossesOf(other).filter(
        ({ affects }) =>
          !affects || affects.some((name) => [...step.columns, ...keys.map(({ b }) => b.name)].includes(name)),
      ),
      ...(step.sum ? doubtsAsLosses(other) : []),
    ].map((loss) => ({ ...loss, affects: names })),
  };
}
