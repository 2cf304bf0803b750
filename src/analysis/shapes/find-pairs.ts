import { tableKeys } from '../../catalog/keys';
import type { Bills, Later } from '../../catalog/records/shape';
import { sourcesOf } from '../../catalog/sources';
import type { DataTable } from '../../catalog/table';
import { monthNumber } from '../../formats/values/months';
import { quoteName } from '../../sql/quote';
import { isInteger } from '../../sql/types';
import { wordsOf } from '../../text/words';
import { bestOf, CUSTOMER, shareOf, type Studied, type Study } from './study';

const MOST_AMOUNTS = 4;
/** Of the bills that have any payment, this share are paid exactly, and this share no more than that. */
const PAID = { exactly: 0.3, atMost: 0.85 };
/** Two lists are one if this share of the shorter's keys are in both, and this share of those rows' values are the same. */
const SAME_LIST = { keys: 0.5, values: 0.7 };

function askOfBoth<Row extends unknown[]>(own: Study, other: Study, sql: (own: string, other: string) => string) {
  return own.catalog.use(
    [own.table, other.table],
    (session, loaded) =>
      session.rows<Row>(sql(quoteName(loaded.nameOf(own.table)), quoteName(loaded.nameOf(other.table)))),
    { background: true },
  );
}

const amountsOf = ({ measures }: Study) =>
  measures.filter(({ meaning }) => meaning.combine !== 'average').slice(0, MOST_AMOUNTS);

/** Finds an amount that the rows of another table, which point at it, add up to or fall short of. */
export async function findBills(own: Study, other: Study): Promise<Bills | undefined> {
  const link = tableKeys(other.table).foreignKeys.find(
    ({ tableId, status, columns }) => tableId === own.table.id && status !== 'rejected' && columns.length === 1,
  );
  const [key, theirKey] = [own.named(link?.references[0]), other.named(link?.columns[0])];
  if (!key || !theirKey || !own.isUnique(key) || !other.columns.some(({ kind }) => kind === 'date')) return undefined;
  // An export of the same list has the same amounts too.
  if (shareOf(other.columns, ({ name }) => own.named(name)) >= 0.75) return undefined;
  for (const amount of amountsOf(own).toReversed())
    for (const theirs of amountsOf(other)) {
      const [[exactly, atMost] = [0, 0]] = await askOfBoth<[number, number]>(
        own,
        other,
        (bills, payments) => `SELECT avg((abs(paid - due) < 0.015)::INTEGER), avg((paid < due + 0.015)::INTEGER)
          FROM (SELECT ${quoteName(key.name)}::VARCHAR AS id, ${quoteName(amount.name)} AS due FROM ${bills})
          JOIN (SELECT ${quoteName(theirKey.name)}::VARCHAR AS id, sum(${quoteName(theirs.name)}) AS paid FROM ${payments} GROUP BY 1) USING (id) WHERE due > 0`,
      );
      // Small counts agree by chance.
      if (
        !(exactly >= PAID.exactly && atMost >= PAID.atMost) ||
        (isInteger(amount.type) && Number(amount.profile.max) < 30)
      )
        continue;
      const dates = own.columns.filter(({ kind }) => kind === 'date');
      const names = own.columns.filter((one) => one.kind === 'text' && one !== key);
      return {
        ...{
          kind: 'bills',
          other: { id: other.table.id, dataId: other.table.dataId },
          key: key.name,
          theirKey: theirKey.name,
        },
        ...{
          amount: amount.name,
          theirAmount: theirs.name,
          due: dates.find(({ words }) => /\bdue\b/.test(words))?.name,
        },
        customer: bestOf(names, ({ words, profile }) => Number(CUSTOMER.test(words)) * 1e9 + profile.distinct)?.name,
      };
    }
  return undefined;
}

/** Where a table stands in time by its name, as numbers to compare in turn. */
function timeNamed({ name }: DataTable): number[] {
  const words = wordsOf(name);
  const numbers = words.flatMap((word) => /\d+/.exec(word) ?? []).map(Number);
  const month = words.map(monthNumber).find(Boolean);
  const age = words.some((word) => /^(old|before|previous|prev|last|earlier)$/.test(word))
    ? -1
    : words.some((word) => /^(new|after|current|latest|now|this)$/.test(word))
      ? 1
      : 0;
  return [
    age,
    ...numbers.filter((one) => one > 1900),
    ...(month ? [month] : []),
    ...numbers.filter((one) => one <= 1900),
  ];
}

const latestDate = ({ columns }: Study) =>
  columns
    .flatMap(({ kind, profile }) => (kind === 'date' && profile.max) || [])
    .sort()
    .at(-1) ?? '';

/** By their names; or else by their latest dates, their files' or their arrival. December is before January if no year says otherwise. */
function isLater(own: Study, other: Study): boolean {
  const [mine, theirs] = [timeNamed(own.table), timeNamed(other.table)];
  const at = mine.length === theirs.length ? mine.findIndex((one, i) => one !== theirs[i]) : -1;
  const step = (mine[at] ?? 0) - (theirs[at] ?? 0);
  const isOfMonths = mine.length === 2 && wordsOf(own.table.name).some(monthNumber);
  if (at >= 0) return isOfMonths && at === 1 && Math.abs(step) > 6 ? step < 0 : step > 0;
  const saved = ({ table }: Study) => Math.floor((sourcesOf(table).at(-1)?.modified ?? 0) / 60_000);
  return (
    (latestDate(own).localeCompare(latestDate(other)) ||
      saved(own) - saved(other) ||
      own.table.id.localeCompare(other.table.id)) > 0
  );
}

/** Finds that a table is another at a later time: the same columns, and a key on which most rows agree. */
export async function findLater(own: Study, other: Study): Promise<Later | undefined> {
  const shared = own.columns.filter(({ name, kind }) => other.named(name)?.kind === kind);
  if (shared.length < Math.max(2, 0.75 * Math.max(own.columns.length, other.columns.length)) || !isLater(own, other))
    return undefined;
  const isKey = (column: Studied) => {
    const theirs = other.named(column.name);
    return (
      theirs &&
      own.isUnique(column) &&
      other.isUnique(theirs) &&
      (column.kind === 'text' || (isInteger(column.type) && !column.meaning.combine))
    );
  };
  const key = bestOf(shared.filter(isKey), ({ meaning }) => Number(meaning.role === 'identifier'));
  if (!key) return undefined;
  const rest = shared.filter((column) => column !== key);
  const differences = rest.map(
    ({ name }) => `count(*) FILTER (a.${quoteName(name)} IS DISTINCT FROM b.${quoteName(name)})`,
  );
  const [[both = 0, ...differing] = []] = await askOfBoth<number[]>(
    own,
    other,
    (later, earlier) =>
      `SELECT count(*), ${differences.join(', ')} FROM ${later} AS a JOIN ${earlier} AS b USING (${quoteName(key.name)})`,
  );
  const same = 1 - differing.reduce((sum, count) => sum + count, 0) / (both * rest.length);
  if (both < SAME_LIST.keys * Math.min(own.table.rowCount, other.table.rowCount) || !(same >= SAME_LIST.values))
    return undefined;
  return {
    ...{ kind: 'later', other: { id: other.table.id, dataId: other.table.dataId }, key: key.name, theirKey: key.name },
    shared: rest.map(({ name }) => name),
    changed: rest.filter((_, i) => differing[i]).map(({ name }) => name),
    name: rest.find(({ meaning }) => meaning.role === 'name')?.name,
  };
}
