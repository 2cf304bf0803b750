import { tableKeys } from '../../catalog/keys';
import type { Meaning } from '../../catalog/meaning';
import type { Profile } from '../../catalog/profile';
import { unitWritten } from '../../catalog/sources';
import { isImported, type Table } from '../../catalog/table';
import { isInteger, kindOf, type Column } from '../../sql/types';
import { plainHeading } from '../../text/headings';
import { ID_WORDS } from '../../text/id-words';
import type { Unit } from '../../text/units';
import { nameWords } from '../../text/words';
import { currencyColumn, currencyUnit, looksLikeMoney } from './currency-column';
import { shapedMeaning } from './shaped-meaning';
import { textPlaceholders } from './text-placeholders';

const anyOf = (words: string) => new RegExp(`\\b(${words.trim().split(/\s+/).join('|').replaceAll('_', ' ')})\\b`);

const IDENTIFIER = new RegExp(`[a-z]{3}id$|\\b(${ID_WORDS}|zip|postcode|phone|iban|isbn|account)$`);
const COUNT = /^(num|number|no|count)\b./;
const LEVEL = anyOf('balance stock inventory on_hand headcount outstanding cumulative running_total ytd');
const AVERAGED =
  anyOf(`price rate ratio percent percentage pct share average avg mean median per age rating score grade rank position pos peak temperature
  height weight speed density latitude longitude lat lng lon index level ctr cpc cpm cpa roas mpg tenure expectancy running_time runtime unit_cost`);
const SUMMED =
  anyOf(`total amount amt revenue sale income gross net profit cost spend spent spending expense budget actual payment paid fee tax vat gst charge value
  quantity qty unit count number debit credit withdrawal deposit money click impression view visit conversion lead order vote goal point medal gold silver
  bronze population salary pay wage bonus hour hr hrs capacity enrollment enrolment volume turnover earning kilo area
  impr conv result reach install download session purchase signup ticket call sick absence overtime refund subtotal commission donation
  owed owing shipping discount_amount refunded`);
/** These name an amount or a score equally well. */
const VAGUE = /\b(value|result)\b/g;
const SCORE = anyOf('score rating grade');
const SCALE_TOPS = [5, 10, 100];
const MONEY_OUT = /^(debit|withdrawal|(money|paid|amount) out|out|outgoing|outflow|spent)\b|\bdebit$/;
const MONEY_IN = /^(credit|deposit|(money|paid|amount) in|in|incoming|inflow|received)( amount| \w{3})?$|\bcredit$/;
const CURRENCIES: Record<string, string> = {
  usd: '$',
  gbp: '£',
  eur: '€',
  jpy: '¥',
  inr: '₹',
  chf: 'CHF',
  cad: 'CAD',
  aud: 'AUD',
  sek: 'SEK',
  pln: 'PLN',
};

/** A heading's words, less its decoration and anything in brackets. */
export function bareWords(name: string): string[] {
  const heading = plainHeading(name);
  return nameWords(heading.replace(/\s*[([].*[)\]]\s*$/, '') || heading);
}

/** Whether a heading calls its column a number or code that tells things apart. */
export function isNamedAsId(name: string): boolean {
  const words = bareWords(name).join(' ');
  return IDENTIFIER.test(words) && !COUNT.test(words) && !/(paid|grid|bid|valid)$/.test(words);
}

function unitInName(heading: string, profile: Profile | undefined): Unit | undefined {
  const name = plainHeading(heading);
  const bracket = /[([]([^)\]]+)[)\]]\s*$/.exec(name)?.[1]?.trim();
  const words = nameWords(name);
  const symbol = /\p{Sc}/u.exec(name)?.[0] ?? words.map((word) => CURRENCIES[word]).find(Boolean);
  // "£000" and "$m" scale the amounts, so the sign alone would mislead.
  if (symbol)
    return /000|\b(k|m|mn|bn|thousand|million|billion)\b/.test(words.join(' '))
      ? undefined
      : { kind: 'currency', symbol };
  if (/%/.test(name) || words.some((word) => /^(pct|percent|percentage)$/.test(word))) {
    return Number(profile?.max) > 1 ? { kind: 'percent', whole: true } : undefined;
  }
  // In sum(amount), the brackets are a function's.
  const isCall = /^[a-z_]+\(/.test(name) && !/^(k?g|[kcm]?m|s|h|l)$/.test(bracket ?? '');
  return bracket && !isCall && bracket.length <= 8 && /^\/?[a-zµ°][\p{L}²³/\d]*$/u.test(bracket)
    ? { kind: 'other', label: bracket }
    : undefined;
}

/** A statement may put the sign on its balance alone. */
function accountCurrency(table: Table): Unit | undefined {
  const names = table.columns.map(({ name }) => name);
  const balance = names.find((name) => /balance/i.test(name));
  if (!balance || names.some((name) => /currency|ccy/i.test(name))) return undefined;
  const unit = unitWritten(table, balance) ?? unitInName(balance, undefined);
  return unit?.kind === 'currency' ? unit : undefined;
}

/** A column of currencies that holds just one gives it to the amounts. */
function rowCurrency(table: Table, words: string, type: string): Unit | undefined {
  const [only, another] =
    looksLikeMoney(words, type) && !isNamedAsId(words) ? (currencyColumn(table)?.currencies ?? []) : [];
  return only && !another ? currencyUnit(only) : undefined;
}

/** Whether a column is a score that a word such as "total" or "value" would pass off as an amount. */
function isScore(table: Table, words: string, type: string, profile: Profile | undefined): boolean {
  if (!profile) return false;
  if (SCORE.test(words)) return true;
  const isOnScale = isInteger(type) && Number(profile.min) >= 0 && SCALE_TOPS.includes(Number(profile.max));
  // An amount may happen to stop at 100, but does not keep to a few steps.
  const repeats = profile.distinct * 3 <= table.rowCount - profile.nulls;
  return isOnScale && repeats && !SUMMED.test(words.replace(VAGUE, ''));
}

function readHeadings(columns: Column[]) {
  const names = columns.map(({ name }) => bareWords(name).join(' '));
  const has = (pattern: RegExp) => names.some((name) => pattern.test(name));
  return {
    dated: columns.some(({ type }) => kindOf(type) === 'date'),
    hasOut: has(MONEY_OUT),
    hasIn: has(MONEY_IN),
    hasBalance: has(/balance/),
    hasQuantity: has(/\b(quantity|qty|unit)\b/),
  };
}

const headingsRead = new WeakMap<Column[], ReturnType<typeof readHeadings>>();

/** What a table's headings say as a whole. Each of its columns asks, so they are read once. */
function headingsOf({ columns }: Table) {
  const read = headingsRead.get(columns) ?? readHeadings(columns);
  headingsRead.set(columns, read);
  return read;
}

/** A column of numbers, and its name as plain words. */
interface Numbers extends Column {
  table: Table;
  words: string;
  profile?: Profile;
  unit?: Unit;
}

function isWhole({ type, profile }: Numbers): boolean {
  return isInteger(type) || [profile?.min, profile?.max].map(Number).every(Number.isInteger);
}

function holdsYears(numbers: Numbers): boolean {
  const { name, words, profile, unit } = numbers;
  if (!isWhole(numbers) || unit) return false;
  const inYears = Number(profile?.min) >= 1000 && Number(profile?.max) <= 2200;
  if (!/\b(year|yr|fy)$|^year\b/.test(words))
    return inYears && /date|founded|established|built|born|season|opened|since/.test(words);
  const isLength = /\bof service|experience/.test(words) || /years/i.test(name);
  return inYears || !isLength;
}

function isKey({ table, name, type }: Numbers): boolean {
  const { primaryKey, foreignKeys } = tableKeys(table);
  return (
    // One order or invoice can only be its number. In the plural, it is a count.
    (isInteger(type) && /^(transaction|order|invoice|receipt|ticket)$/i.test(name)) ||
    primaryKey.includes(name) ||
    foreignKeys.some((key) => key.status !== 'rejected' && key.columns.includes(name))
  );
}

/** Where each row is a different thing, as in a stock list, their levels add up. A statement's rows are one account's. */
function levelCombine({ table, profile }: Numbers): Meaning['combine'] {
  const { dated, hasOut } = headingsOf(table);
  const { profiles = [], columns, rowCount } = table;
  const hasMovements = hasOut || profiles.some((other) => other !== profile && other.negatives);
  const areThings = profiles.some(({ distinct }, i) => columns[i]?.type === 'VARCHAR' && distinct === rowCount);
  return dated && (hasMovements || !areThings) ? 'latest' : 'sum';
}

function directionOf({ table, words, profile }: Numbers): Meaning['direction'] {
  const { dated, hasOut, hasIn, hasBalance } = headingsOf(table);
  if (MONEY_OUT.test(words) && hasIn) return 'out';
  if (MONEY_IN.test(words) && hasOut) return 'in';
  const negatives = (profile?.negatives ?? 0) / table.rowCount;
  const isAmount = /\b(amount|amt|value|betrag|montant|importe)\b/.test(words);
  return dated && isAmount && negatives > (hasBalance ? 0 : 0.4) ? 'signed' : undefined;
}

function howCombined(numbers: Numbers): Pick<Meaning, 'combine' | 'direction' | 'unit'> {
  const { table, type, words, profile, unit } = numbers;
  const { dated, hasQuantity } = headingsOf(table);
  if (LEVEL.test(words)) return { combine: levelCombine(numbers) };
  // With no quantity beside it, the price that something sold for is that sale's amount.
  if (/^(sale|sold|purchase|final) price$|^price paid$/.test(words) && dated && !hasQuantity) return { combine: 'sum' };
  if (unit?.kind === 'percent' || (AVERAGED.test(words) && !/^total\b/.test(words))) return { combine: 'average' };
  const direction = directionOf(numbers);
  if (direction) return { unit: unit ?? accountCurrency(table), combine: 'sum', direction };
  // With no sign either way, `combine` stays open: a question averages it, and a sum draws no warning.
  const addsUp = unit?.kind === 'currency' || (SUMMED.test(words) && !isScore(table, words, type, profile));
  return { combine: addsUp ? 'sum' : undefined };
}

function numberMeaning(table: Table, { name, type }: Column, profile: Profile | undefined, given?: Unit): Meaning {
  const words = bareWords(name).join(' ');
  const unit =
    given ??
    (isImported(table) && !table.tidy ? unitWritten(table, name) : undefined) ??
    unitInName(name, profile) ??
    rowCurrency(table, words, type);
  const numbers = { table, name, type, words, profile, unit };
  if (holdsYears(numbers)) return { role: 'time' };
  if (isWhole(numbers) && /^(month|quarter|week|day|hour)$/i.test(name)) return { role: 'category' };
  if (!unit && (isKey(numbers) || isNamedAsId(name))) return { role: 'identifier' };
  const placeholders = profile?.placeholders?.length ? profile.placeholders : undefined;
  return { role: 'measure', unit, placeholders, ...howCombined(numbers) };
}

function textMeaning(table: Table, { name }: Column, profile: Profile | undefined): Meaning {
  const words = bareWords(name).join(' ');
  const values = profile?.common.map(([value]) => value) ?? [];
  const blanks = profile ? textPlaceholders(profile) : [];
  const placeholders = blanks.length ? blanks : undefined;
  const filled = table.rowCount - (profile?.nulls ?? 0);
  if (values.length && profile!.distinct <= 2 && values.every((value) => /^(y|n|yes|no|t|f|true|false)$/i.test(value)))
    return { role: 'flag' };
  if (values.length && values.every((value) => /^\d{4}-(\d\d|Q\d)$/.test(value))) return { role: 'time' };
  if (profile?.prose) return { role: 'text', placeholders };
  const mostlyDifferent = profile ? profile.distinct > filled * 0.6 : /name|title/.test(words);
  if (IDENTIFIER.test(words) && mostlyDifferent) return { role: 'identifier', placeholders };
  return { role: mostlyDifferent && (filled > 12 || profile?.distinct === filled) ? 'name' : 'category', placeholders };
}

/** What a data table's column appears to mean, from its name, its values and how the file wrote them. */
export function inferMeaning(table: Table, column: Column, unit?: Unit): Meaning {
  const profile = table.profiles?.[table.columns.findIndex(({ name }) => name === column.name)];
  const kind = kindOf(column.type);
  if (kind === 'number') return shapedMeaning(table, column.name, numberMeaning(table, column, profile, unit));
  if (kind === 'text') return shapedMeaning(table, column.name, textMeaning(table, column, profile));
  return { role: ({ date: 'time', boolean: 'flag', other: 'other' } as const)[kind] };
}
