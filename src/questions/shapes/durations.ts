import type { Table } from '../../catalog/table';
import { plainName } from '../../sql/quote';
import { wordsOf } from '../../text/words';
import { Amount } from '../grammar/categories';
import { term, type MadeColumn, type Setting, type Term } from './supply';

const NAMED =
  /duration|length|elapsed|spent|taken|wait|handl|talk|hours|runtime|pace|lap|(finish|chip|total|call|response|moving) time/i;
const CLOCK = /^\d+:[0-5]\d:[0-5]\d$/;
const IN_WORDS = /^(\d+(\.\d+)? ?(d|days?|h|hrs?|hours?|m|mins?|minutes?|s|secs?|seconds?)\b[, ]*)+$/i;

/** A column's length in seconds as SQL, if it holds lengths of time that are not numbers. */
function secondsIn(table: Table, at: number): string | undefined {
  const { name = '', type = '' } = table.columns[at] ?? {};
  const values = table.profiles?.[at]?.common.map(([value]) => value) ?? [];
  const column = plainName(name);
  if (type === 'INTERVAL' || (type === 'TIME' && NAMED.test(name))) return `epoch(${column})`;
  if (type !== 'VARCHAR' || !values.length) return undefined;
  const areLengths =
    values.every((value) => IN_WORDS.test(value)) || (NAMED.test(name) && values.every((value) => CLOCK.test(value)));
  return areLengths ? `epoch(${column}::INTERVAL)` : undefined;
}

/** Lengths of time as minutes, so that they can be added and averaged under their own names. */
export function durationsIn({ table, field, free }: Setting): { columns: MadeColumn[]; terms: Term[] } {
  const found = table.columns.flatMap(({ name }, at) => {
    const seconds = secondsIn(table, at);
    if (!seconds) return [];
    const made: MadeColumn = {
      name: free(`${wordsOf(name).join('_')}_in_minutes`),
      type: 'DOUBLE',
      sql: `${seconds} / 60`,
      from: [name],
      meaning: { role: 'measure', unit: { kind: 'other', label: 'minutes' } },
    };
    return { made, called: term(wordsOf(name).join(' '), Amount, { kind: 'column', field: field(made.name) }) };
  });
  return { columns: found.map(({ made }) => made), terms: found.map(({ called }) => called) };
}
