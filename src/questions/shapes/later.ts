import type { Later } from '../../catalog/records/shape';
import type { Table } from '../../catalog/table';
import { plainName, quoteText } from '../../sql/quote';
import { spokenNumber } from '../../text/units';
import { counted, listed } from '../../text/wording';
import { wordsOf } from '../../text/words';
import { Adjective, Filter } from '../grammar/categories';
import { sketch } from '../grammar/sketch';
import {
  each,
  given,
  PERCENT,
  term,
  type MadeColumn,
  type Analysis,
  type Setting,
  type ShapeCard,
  type Supply,
} from './supply';

const CHANGED = 'changed|change|changes|has changed|have changed|differs|is different';

const NEW = 'new|added|joined';
const GONE = 'gone|left|removed|departed|dropped|dropped off|missing|disappeared|deleted';

/** A column that says whether a row's key is missing from the other list, and the words for that. */
function absence(name: string, phrases: string, key: string, other: Table, { field, free }: Setting) {
  const id = plainName(key);
  const column: MadeColumn = {
    name: free(name),
    type: 'BOOLEAN',
    sql: `${id} NOT IN (SELECT ${id} FROM ${plainName(other.name)})`,
    from: [key],
    meaning: { role: 'flag' },
    assumes: `${name} means that its ${key} is not in ${other.name}.`,
  };
  const is = (value: boolean) =>
    sketch({ conditions: [{ kind: 'values', field: field(column.name), values: [String(value)] }] });
  return { column, terms: [term(phrases, Adjective, is(true), { yields: true })], inBoth: is(false) };
}

/** The earlier of two lists. */
export function supplyEarlier({ key }: Later, later: Table, setting: Setting): Supply {
  const { column, terms } = absence('gone', GONE, key, later, setting);
  return { notes: [], columns: [column], terms, analyses: [], cards: [] };
}

export function supplyLater(later: Later, earlier: Table, setting: Setting): Supply {
  const { table, said, meaningOf } = setting;
  const { key, name, shared, changed } = later;
  const [now, before, id] = [table.name, earlier.name, key].map(plainName);
  const called = given<string>(key, name);
  const namesIn = (rows: (string | null)[][]) =>
    listed(
      rows.map((row) => row[called.length - 1] ?? ''),
      5,
    );
  const [nowWords, beforeWords] = [table, earlier].map((one, i, both) => {
    const own = wordsOf(one.name).filter((word) => !wordsOf(both[1 - i]?.name ?? '').includes(word));
    return each('|the', [wordsOf(one.name).join(' '), own.join(' ')].filter(Boolean).join('|'), '|list|file|table');
  }) as [string, string];
  const assumes = `${table.name} is later than ${earlier.name}, and rows match by ${key}.`;
  const common = { from: [key, ...shared], assumes };
  const pairs = `FROM ${before} AS earlier\nJOIN ${now} AS later ON later.${id} = earlier.${id}`;
  const differs = (column: string) => `earlier.${plainName(column)} IS DISTINCT FROM later.${plainName(column)}`;

  const oneSide = (kind: 'new' | 'gone', phrases: string): Analysis => {
    const [own, other] = kind === 'new' ? [now, before] : [before, now];
    const [ownWords, otherWords] = kind === 'new' ? [nowWords, beforeWords] : [beforeWords, nowWords];
    return {
      ...common,
      name: kind,
      phrases: [
        phrases,
        each('in', ownWords, 'but not|and not', 'in|', otherWords),
        each('only in', ownWords),
        each('missing from|not in', otherWords),
      ].join('|'),
      question: `What is ${kind}?`,
      title: kind === 'new' ? `New in ${table.name}` : `Gone since ${earlier.name}`,
      sql: `SELECT ${[...called, ...shared.filter((column) => column !== name)].map(plainName).join(', ')}\nFROM ${own}\nWHERE ${id} NOT IN (SELECT ${id} FROM ${other})`,
      finding: (rows) => `${counted(rows.length, 'is', 'are')} ${kind}: ${namesIn(rows)}.`,
    };
  };

  const ofColumn = (column: string): Analysis => ({
    ...common,
    name: `changes in ${column}`,
    question: `Whose ${said(column)} changed?`,
    title: `Changes in ${said(column)}`,
    units: { was: meaningOf(column)?.unit, now: meaningOf(column)?.unit },
    sql: `SELECT ${called.map((one) => `later.${plainName(one)}`).join(', ')}, earlier.${plainName(column)} AS was, later.${plainName(column)} AS now\n${pairs}\nWHERE ${differs(column)}\nORDER BY later.${id}`,
    finding: (rows) => `The ${said(column)} changed for ${rows.length}: ${namesIn(rows)}.`,
  });

  const ofTotal = (column: string): Analysis => {
    const unit = meaningOf(column)?.unit;
    const amount = (cell: string | null | undefined) => spokenNumber(Math.abs(Number(cell)), unit);
    return {
      ...common,
      name: `change in total ${column}`,
      question: `How much did the total ${said(column)} change?`,
      title: `Change in total ${said(column)}`,
      units: { was: unit, now: unit, change: unit, growth: PERCENT },
      sql: `WITH totals AS (
  SELECT
    (SELECT sum(${plainName(column)}) FROM ${before}) AS was,
    (SELECT sum(${plainName(column)}) FROM ${now}) AS now
)
SELECT was, now, now - was AS change, (now - was) / nullif(abs(was), 0) AS growth
FROM totals`,
      finding(rows) {
        const [was, is, change] = rows[0] ?? [];
        return `The total ${said(column)} ${Number(change) < 0 ? 'fell' : 'rose'} by ${amount(change)}, from ${spokenNumber(was ?? 0, unit)} to ${spokenNumber(is ?? 0, unit)}.`;
      },
    };
  };

  const details = changed.map(
    (column) =>
      `CASE WHEN change = 'changed' AND ${differs(column)}\n      THEN concat(${quoteText(`${column}: `)}, earlier.${plainName(column)}, ' → ', later.${plainName(column)}) END`,
  );
  const all: Analysis = {
    ...common,
    name: 'changes',
    phrases: each(
      `${CHANGED}|differences|difference|compare`,
      `|between ${each(beforeWords, 'and', nowWords).replaceAll('|', '|between ')}|between the two|between the lists|between the two lists|between the files|between the two files|the two lists|the lists`,
    ),
    question: 'What changed?',
    title: `What changed from ${earlier.name} to ${table.name}`,
    sql: `SELECT
  ${called.map((one) => `coalesce(later.${plainName(one)}, earlier.${plainName(one)}) AS ${plainName(one)}`).join(',\n  ')},
  CASE WHEN earlier.${id} IS NULL THEN 'new'
    WHEN later.${id} IS NULL THEN 'gone'
    ELSE 'changed' END AS change${details.length ? `,\n  concat_ws('; ',\n    ${details.join(',\n    ')}) AS details` : ''}
FROM ${before} AS earlier
FULL JOIN ${now} AS later ON later.${id} = earlier.${id}
WHERE ${[key, ...changed].map(differs).join('\n  OR ')}
ORDER BY change, 1`,
    finding(rows) {
      const count = (kind: string) => rows.filter((row) => row[called.length] === kind).length;
      return `${counted(count('new'), 'is', 'are')} new, ${counted(count('gone'), 'is', 'are')} gone and ${counted(count('changed'), 'has', 'have')} changed.`;
    },
  };
  const fresh = absence('new', NEW, key, earlier, setting);
  const earlierValue = (column: string): MadeColumn => ({
    name: setting.free(`earlier_${wordsOf(column).join('_')}`),
    type: table.columns.find((one) => one.name === column)?.type ?? 'DOUBLE',
    sql: `(SELECT earlier.${plainName(column)} FROM ${before} AS earlier WHERE earlier.${id} = ${now}.${id})`,
    from: [key, column],
    earlier: column,
    meaning: meaningOf(column) ?? { role: 'measure' },
  });
  const totals = shared.filter((column) => meaningOf(column)?.combine === 'sum');
  return {
    remark: `the same list as ${earlier.name}, later`,
    subject: 'what changed',
    notes: [`It is ${before} at a later time; rows match by ${id}. Never add the two together.`],
    columns: [fresh.column, ...shared.filter((column) => meaningOf(column)?.role === 'measure').map(earlierValue)],
    terms: [...fresh.terms, term(each('in|on', 'both', '|lists|files|tables'), Filter, fresh.inBoth)],
    analyses: [
      all,
      oneSide('new', `${NEW}|joiners|newcomers|new starters|starters|arrivals`),
      oneSide('gone', `${GONE}|leavers`),
      ...shared.map(ofColumn),
      ...totals.map(ofTotal),
    ],
    cards: given<ShapeCard>(
      { caption: 'What changed', reading: { analysis: 'changes' } },
      { caption: 'New', reading: { analysis: 'new' } },
      { caption: 'Gone', reading: { analysis: 'gone' } },
      ...changed
        .slice(0, 2)
        .map((column) => ({ caption: `Changes in ${said(column)}`, reading: { analysis: `changes in ${column}` } })),
      ...totals
        .slice(0, 1)
        .map((column) => ({ caption: 'In all', reading: { analysis: `change in total ${column}` } })),
    ),
  };
}
