import type { Profile, Vocabulary } from '../catalog/profile';
import type { Table } from '../catalog/table';
import type { Session } from '../engine/session';
import { quoteName } from '../sql/quote';
import { kindOf, type Column } from '../sql/types';
import { counted, listed, quoted } from '../text/wording';
import { placeholdersIn } from './meanings/placeholders';
import { spellingGroups } from './spellings';

const BINS = 12;
const EXACT_UP_TO = 2_000_000;
const MOST_VALUES = 10_000;
const COMMON = 12;

async function spread(session: Session, table: string, { name, type }: Column, profile: Profile): Promise<void> {
  const column = quoteName(name);
  const number = kindOf(type) === 'date' ? `system.main.epoch(${column})` : `CAST(${column} AS DOUBLE)`;
  const finite = `SELECT ${number} AS x FROM ${table} WHERE isfinite(${number})`;
  const [[low, high]] = (await session.rows<[number | null, number]>(`SELECT min(x), max(x) FROM (${finite})`)) as [
    [number | null, number],
  ];
  if (low === null || !(high > low) || !Number.isFinite(high - low)) return;
  const bin = `least(${BINS - 1}, floor((x - (${low})::DOUBLE) / (${high - low})::DOUBLE * ${BINS}))::INTEGER`;
  profile.bins = Array<number>(BINS).fill(0);
  for (const [index, count] of await session.rows<[number, number]>(
    `SELECT ${bin}, count(*) FROM (${finite}) GROUP BY 1`,
  ))
    profile.bins[Math.max(0, index)]! += count;
}

async function oddDates(session: Session, table: string, column: string): Promise<string[]> {
  const odd = `${column} < DATE '1700-01-01' OR ${column} > DATE '2200-01-01' OR ${column}::DATE IN ('1899-12-30', '1899-12-31', '1900-01-01')`;
  const [[count, example]] = (await session.rows<[number, string]>(
    `SELECT count(*), min(${column})::VARCHAR FROM ${table} WHERE ${odd}`,
  )) as [[number, string]];
  return count
    ? [`${counted(count, 'date looks', 'dates look')} wrong or like a placeholder, such as ${example}.`]
    : [];
}

const spellingsNote = ([first, ...others]: string[][]) =>
  `One value has several spellings: ${listed(first!.map(quoted), 3)}${others.length ? ` (and so ${others.length > 1 ? 'do' : 'does'} ${counted(others.length, 'other')})` : ''}.`;

export async function profileColumn(
  session: Session,
  { name: tableName, rowCount }: Table,
  column: Column,
): Promise<{ profile: Profile; vocabulary?: Vocabulary }> {
  const [table, name, kind] = [quoteName(tableName), quoteName(column.name), kindOf(column.type)];
  const approximate = rowCount > EXACT_UP_TO;
  const ranged = kind === 'number' || kind === 'date';
  const figures = [
    `count(${name})`,
    approximate ? `approx_count_distinct(${name})` : `count(DISTINCT ${name})`,
    ...(ranged ? [`min(${name})::VARCHAR`, `max(${name})::VARCHAR`] : []),
  ];
  const [filled, distinct, min, max] = (
    await session.rows<[number, number, string?, string?]>(`SELECT ${figures.join(', ')} FROM ${table}`)
  )[0]!;
  const profile: Profile = {
    nulls: rowCount - filled,
    distinct: Math.min(distinct, filled),
    approximate,
    min: min ?? undefined,
    max: max ?? undefined,
    common: [],
    notes: [],
  };
  if (filled === 0) return { profile: { ...profile, notes: rowCount ? ['It has no values.'] : [] } };
  if (ranged) await spread(session, table, column, profile);
  if (kind === 'number') {
    profile.placeholders = await placeholdersIn(session, table, name, [profile.min, profile.max]);
    if (Number(min) < 0) profile.negatives = await session.count(`FROM ${table} WHERE ${name} < 0`);
  }
  if (kind === 'date')
    profile.newestFirst = (
      await session.rows<[boolean]>(`SELECT first(${name}) > last(${name}) FROM ${table} WHERE ${name} IS NOT NULL`)
    )[0]![0];
  if (kind === 'date') profile.notes.push(...(await oddDates(session, table, name)));
  if (kind === 'other' || (kind !== 'text' && distinct > 1000)) return { profile };

  // Counting every value of a huge column of ids could fill the memory, so its first rows stand for it.
  const rows = distinct > 500_000 ? `(FROM ${table} LIMIT 200000)` : table;
  const counts = await session.rows<[string, number]>(
    `SELECT left(${name}::VARCHAR, 200), count(*) FROM ${rows} WHERE ${name} IS NOT NULL GROUP BY ${name} ORDER BY 2 DESC, ${name} LIMIT ${kind === 'text' ? MOST_VALUES : COMMON}`,
  );
  if (rows === table) profile.common = counts.slice(0, COMMON).filter(([, count]) => count > 1 || distinct <= COMMON);
  if (kind !== 'text') return { profile };
  const values = counts.map(([value]) => value);
  const some = values.slice(0, 200);
  profile.prose =
    some.reduce(
      (words, value) => words + Math.max(value.split(/\s+/).length, (value.match(/\p{sc=Han}/gu)?.length ?? 0) / 2),
      0,
    ) /
      some.length >=
    5;
  const spellings = profile.prose ? [] : spellingGroups(values).map((group) => group.values);
  if (spellings.length)
    Object.assign(profile, { spellings: spellings.slice(0, 50), notes: [spellingsNote(spellings)] });
  if (some.some((value) => value !== value.trim())) profile.notes.push('Some values start or end with spaces.');
  if (some.filter((value) => /^-?(0|[1-9]\d{0,8})(\.\d+)?$/.test(value)).length > some.length * 0.9)
    profile.notes.push('It holds numbers kept as text.');
  return {
    profile,
    vocabulary: { values: values.filter((value) => value.length <= 100), complete: distinct <= MOST_VALUES },
  };
}
