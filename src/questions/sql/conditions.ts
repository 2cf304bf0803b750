import { payeeIn } from '../../analysis/shapes/payees';
import type { Table } from '../../catalog/table';
import { quoteText } from '../../sql/quote';
import { kindOf } from '../../sql/types';
import type { Lexicon } from '../lexicon';
import {
  fieldsOfCondition,
  fieldsOfQuantity,
  innerReading,
  type Condition,
  type ConditionOf,
  type Field,
  type Figure,
  type Grouping,
  type Period,
  type Quantity,
  type Reading,
} from '../reading';

/** What a condition is written with: the SQL for the other parts of its reading, and for a reading inside it. */
interface Terms {
  table: Table;
  lexicon: Lexicon;
  column(field: Field): string;
  from(): string[];
  quantity(of: Quantity): string;
  figure(figure: Figure, ...tests: string[]): string;
  group(grouping: Grouping): string;
  period(field: Field, period: Period): string;
  condition(condition: Condition): string;
  inner(reading: Reading): Terms;
}

const where = (tests: string[]) => (tests.length ? [`WHERE ${tests.join(' AND ')}`] : []);
const subquery = (lines: string[]) => `(\n${lines.map((line) => `    ${line}`).join('\n')}\n  )`;

/** What parts a cell's ticked options, if this option is part of another: "Car" is not ticked by "Car share". */
function separatorAround(text: string, field: string, { lexicon }: Terms): string | undefined {
  const { table, column } = lexicon.ref(field);
  const tick = lexicon.shape(table, 'survey')?.ticks.find((one) => one.column === column.name);
  const isInAnother = tick?.options.some((other) => other !== text && other.toLowerCase().includes(text.toLowerCase()));
  return isInAnother && tick?.options.includes(text) ? tick.separator : undefined;
}

function textTest({ field, text, where: place, not }: ConditionOf<'text'>, terms: Terms): string {
  if (place === 'about') return `${not ? 'NOT ' : ''}semantic_match(${terms.column(field)}, ${quoteText(text)})`;
  if (place === 'word')
    return `regexp_matches(${terms.column(field)}, ${quoteText(`\\b${text.replace(/[^\p{L}\p{N} ]/gu, '\\$&')}\\b`)}, 'i')`;
  const separator = place === 'contains' && separatorAround(text, field, terms);
  if (separator)
    return `${not ? 'NOT ' : ''}list_contains([trim(option) FOR option IN string_split(${terms.column(field)}, ${quoteText(separator)})], ${quoteText(text)})`;
  const escaped = text.replace(/[\\%_]/g, '\\$&');
  const pattern = `${place === 'starts' ? '' : '%'}${escaped}${place === 'ends' ? '' : '%'}`;
  return `${terms.column(field)} ${not ? 'NOT ' : ''}ILIKE ${quoteText(pattern)}${escaped === text ? '' : " ESCAPE '\\'"}`;
}

/** Finds the rows or groups that stand out with a query of their own, and tests for being one of them. */
function standingOut(condition: ConditionOf<'ranked' | 'grouped'>, terms: Terms): string {
  const inner = terms.inner(innerReading(condition, terms.table.id));
  const tests = condition.among.map((one) => inner.condition(one));
  const select = (value: string, ...rest: string[]) =>
    subquery([`SELECT ${value}`, ...inner.from(), ...where(tests), ...rest]);
  const { group } = condition;
  if (group) tests.push(`${inner.column(group.field)} IS NOT NULL`);
  const inGroups = (choice: string) =>
    group && `${terms.group(group)} IN ${select(inner.group(group), `GROUP BY ${inner.group(group)}`, choice)}`;
  if (condition.kind === 'grouped') {
    const having = condition.having.map(
      ({ figure, operator, value }) => `${inner.figure(figure)} ${operator} ${value}`,
    );
    return inGroups(`HAVING ${having.join(' AND ')}`) ?? '';
  }
  const { by, descending, limit } = condition;
  const order = `ORDER BY ${inner.figure(by)}${descending ? ' DESC' : ''}`;
  const ofRows =
    limit === 1
      ? `= ${select(`${descending ? 'max' : 'min'}(${inner.figure(by)})`)}`
      : `IN ${select(inner.figure(by), order, `LIMIT ${limit}`)}`;
  return inGroups(`QUALIFY rank() OVER (${order}) <= ${limit}`) ?? `${terms.figure(by)} ${ofRows}`;
}

function linkTest(condition: ConditionOf<'linked'>, terms: Terms): string {
  const { lexicon, table } = terms;
  const link = lexicon.link(lexicon.table(condition.table), table);
  if (!link) throw new Error(`No other table points at ${table.name} any more.`);
  // One NULL in the list would make NOT IN true of nothing.
  const conditions: Condition[] = [...condition.among, { kind: 'empty', field: link.pointer, not: true }];
  const inner = terms.inner({ ...innerReading(condition, table.id), conditions });
  const tests = conditions.map((one) => inner.condition(one));
  const [pointer, key] = [link.pointer, link.key].map((field) => kindOf(lexicon.ref(field).column.type));
  const cast = pointer === key ? '' : '::VARCHAR';
  const pointers = subquery([`SELECT ${inner.column(link.pointer)}${cast}`, ...inner.from(), ...where(tests)]);
  return `${terms.column(link.key)}${cast} ${condition.not ? 'NOT IN' : 'IN'} ${pointers}`;
}

/** A condition's test. For the kinds that SQL can negate in place, it is negated already. */
function testOf(condition: Condition, terms: Terms): string {
  const { not } = condition;
  switch (condition.kind) {
    case 'values': {
      const { table, made } = terms.lexicon.ref(condition.field);
      if (made?.type === 'BOOLEAN')
        return `${(condition.values.join() === 'true') === Boolean(not) ? 'NOT ' : ''}${terms.column(condition.field)}`;
      // A reading from format version 2 has its payees with the bank's prefixes.
      const stored = (value: string) =>
        condition.payee ? payeeIn(value, terms.lexicon.shape(table, 'money')?.prefixes) : value;
      const [column, values] = [terms.group(condition), condition.values.map(stored).map(quoteText)];
      return values.length === 1
        ? `${column} ${not ? '<>' : '='} ${values[0]}`
        : `${column} ${not ? 'NOT IN' : 'IN'} (${values.join(', ')})`;
    }
    case 'text': {
      const tests = [condition.text, ...(condition.or ?? [])].map((text) => textTest({ ...condition, text }, terms));
      return anyOf(tests, not && condition.where !== 'word' ? 'AND' : 'OR');
    }
    case 'compare':
      return `${terms.quantity(condition.of)} ${condition.operator} ${Number(condition.value) ? condition.value : 0}`;
    case 'against': {
      const other = terms.figure(condition.other);
      return `${terms.quantity(condition.of)} ${condition.operator} ${condition.other.aggregate ? `(SELECT ${other} ${terms.from().join(' ')})` : other}`;
    }
    case 'periods': {
      const tests = condition.periods.map((period) => terms.period(condition.field, period));
      return anyOf(tests.length > 1 ? tests.map((test) => `(${test})`) : tests);
    }
    case 'empty':
      return `${terms.column(condition.field)} IS ${not ? 'NOT ' : ''}NULL`;
    case 'flow': {
      const side = terms.quantity({ kind: 'flow', flow: condition.flow });
      return side.startsWith('-') ? `${side.slice(1)} < 0` : `${side} > 0`;
    }
    case 'either':
      return anyOf(condition.conditions.map((one) => `(${terms.condition(one)})`));
    case 'ranked':
    case 'grouped':
      return [...condition.among.map((one) => terms.condition(one)), standingOut(condition, terms)].join('\n  AND ');
    case 'linked':
      return linkTest(condition, terms);
  }
}

const anyOf = (tests: string[], joint = 'OR') => (tests.length > 1 ? `(${tests.join(` ${joint} `)})` : tests.join());

export function conditionSql(condition: Condition, terms: Terms): string {
  const test = testOf(condition, terms);
  if (!condition.not || condition.kind === 'empty' || condition.kind === 'linked') return test;
  const isNegated = condition.kind === 'values' || (condition.kind === 'text' && condition.where !== 'word');
  const negated = isNegated ? test : `NOT (${test})`;
  // "Not paid" takes in the rows with no status at all.
  const [field] = 'of' in condition ? fieldsOfQuantity(condition.of) : fieldsOfCondition(condition);
  return field && terms.lexicon.ref(field).profile?.nulls ? `(${negated} OR ${terms.column(field)} IS NULL)` : negated;
}
