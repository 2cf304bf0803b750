import { bareWords } from '../analysis/meanings/infer-meaning';
import { likelyPayee } from '../analysis/shapes/payees';
import { joinKeysOf, tableKeys } from '../catalog/keys';
import type { Meaning } from '../catalog/meaning';
import type { Profile } from '../catalog/profile';
import type { Scale, Shape, ShapeOf } from '../catalog/records/shape';
import { shapeOf } from '../catalog/shape';
import type { Table } from '../catalog/table';
import type { Note } from '../knowledge/knowledge';
import type { ValueIndex } from '../search/values';
import { isInteger, kindOf, type Column } from '../sql/types';
import { quoted } from '../text/wording';
import { nameWords } from '../text/words';
import { conditionsOf, fieldsOf, innerReading, withInner, type Field, type Flow, type Reading } from './reading';
import { suppliesOf } from './shapes/supplies';
import type { Analysis, MadeColumn, Supply } from './shapes/supply';

export interface Hop {
  from: Table;
  to: Table;
  columns: string[];
  references: string[];
}

export function isKey(table: Table, columns: string[]): boolean {
  const profile =
    columns.length === 1 ? table.profiles?.[table.columns.findIndex(({ name }) => name === columns[0])] : undefined;
  return profile && !profile.approximate
    ? profile.distinct === table.rowCount - profile.nulls
    : tableKeys(table).primaryKey.join() === columns.join();
}

/** A column with all that is known of it. */
export interface Ref {
  field: Field;
  table: Table;
  column: Column;
  meaning: Meaning;
  profile?: Profile;
  /** The words of its name, in the singular. */
  words: string[];
  /** How a shape works it out, if it is not stored. */
  made?: MadeColumn;
}

/** A table of money in and out. */
export interface Ledger {
  /** The same column for both, if it is signed. */
  in: Ref;
  out: Ref;
  payee?: Ref;
}

export interface LexiconSources {
  tables: Table[];
  notes: Note[];
  values: Map<Table, ValueIndex>;
  meaningOf: (table: Table, column: Column) => Meaning;
  /** Whether a suggestion may quote a column's values. */
  mayQuote: (ref: Ref) => boolean;
  /** The result that "those" means. */
  last?: Table;
}

const LONGEST_PATH = 3;

export const isMeasure = (ref: Ref) => ref.meaning.role === 'measure';
export const isTime = (ref: Ref) => ref.meaning.role === 'time';
export const isDate = (ref: Ref) => kindOf(ref.column.type) === 'date';
/** Whether a column of times plainly holds only dates: all that its profile shows are at midnight, and no day has two. */
export function isWholeDays({ column, profile }: Ref): boolean {
  if (!column.type.startsWith('TIMESTAMP') || !profile?.min || !profile.max) return false;
  const days = (Date.parse(profile.max.slice(0, 10)) - Date.parse(profile.min.slice(0, 10))) / 86_400_000 + 1;
  const seen = [profile.min, profile.max, ...profile.common.map(([value]) => value)];
  return (
    seen.every((time) => time.endsWith(' 00:00:00')) && profile.distinct <= days * (profile.approximate ? 1.05 : 1)
  );
}
export const isNumber = (ref: Ref) => kindOf(ref.column.type) === 'number';
/** What one person is paid. It adds up to a payroll, but people compare its average. */
export const isPay = (ref: Ref) => isMeasure(ref) && /\b(salary|wage|compensation|pay)\b/.test(ref.words.join(' '));
/** Whether each row has a value of its own. */
export const isUnique = (ref: Ref) => isKey(ref.table, [ref.column.name]);
/** A number with so few values that each is a kind, as cylinders or stars are. */
export const hasFewValues = ({ profile, column, table }: Ref) =>
  isInteger(column.type) && profile !== undefined && profile.distinct <= Math.min(12, table.rowCount / 3);

/** Whether a column is a key to another table. */
export const pointsAway = ({ table, column }: Ref, { tables }: Lexicon) =>
  joinKeysOf(table, tables).some(({ columns }) => columns.includes(column.name));

/** The stored value that means yes, if a column holds only yes and no, or 1 and 0. */
export function yesOf({ meaning, profile, column }: Ref): string | undefined {
  if (column.type === 'BOOLEAN') return 'true';
  if (meaning.role === 'flag') return profile?.common.find(([value]) => /^[yt]/i.test(value))?.[0];
  return profile?.distinct === 2 && Number(profile.min) === 0 && Number(profile.max) === 1 ? '1' : undefined;
}

/** One workspace as questions see it: its tables, columns, meanings, aliases, stored values and joins. */
export class Lexicon {
  readonly tables: Table[];
  private readonly refs = new Map<Field, Ref>();
  private readonly byTable = new Map<Table, Ref[]>();
  private readonly supplies = new Map<Table, Supply[]>();
  private readonly made = new Map<Table, Ref[]>();
  private readonly paths = new Map<Table, Map<Table, Hop[] | null>>();

  constructor(readonly sources: LexiconSources) {
    this.tables = sources.tables;
    for (const table of [...this.tables, ...(sources.last ? [sources.last] : [])]) {
      const refs = table.columns.map((column, i): Ref => ({
        field: `${table.id}.${column.name}`,
        table,
        column,
        meaning: sources.meaningOf(table, column),
        profile: table.profiles?.[i],
        words: bareWords(column.name),
      }));
      this.byTable.set(table, refs);
      const meanings = new Map(refs.map(({ column, meaning }) => [column, meaning]));
      const supplies = suppliesOf(table, this.tables, (column) => meanings.get(column) ?? { role: 'other' });
      const made = supplies
        .flatMap(({ columns }) => columns)
        .map((one): Ref => {
          const { name, type, meaning } = one;
          return {
            field: `${table.id}.${name}`,
            table,
            column: { name, type },
            meaning,
            words: bareWords(name),
            made: one,
          };
        });
      this.supplies.set(table, supplies);
      this.made.set(table, made);
      for (const ref of [...refs, ...made]) this.refs.set(ref.field, ref);
    }
  }

  /** Every stored column. */
  get all(): Ref[] {
    return [...this.byTable.values()].flat();
  }

  shape<Kind extends Shape['kind']>(table: Table, kind: Kind): ShapeOf<Kind> | undefined {
    return shapeOf(table, kind, this.tables);
  }

  scale(field: Field): Scale | undefined {
    const { table, column } = this.ref(field);
    return this.shape(table, 'survey')?.scales.find((scale) => scale.column === column.name);
  }

  suppliesFor(table: Table): Supply[] {
    return this.supplies.get(table) ?? [];
  }

  /** The columns that a table's shapes work out. */
  madeFor(table: Table): Ref[] {
    return this.made.get(table) ?? [];
  }

  analysis({ table, analysis }: Pick<Reading, 'table' | 'analysis'>): Analysis | undefined {
    const all = analysis ? this.suppliesFor(this.table(table)).flatMap(({ analyses }) => analyses) : [];
    return all.find(({ name }) => name === analysis);
  }

  /** Whether a reading's table and columns are all still here. */
  fits(reading: Reading): boolean {
    const table = [...this.byTable.keys()].find(({ id }) => id === reading.table);
    if (!table || (reading.analysis && !this.analysis(reading))) return false;
    const isReached = (ref?: Ref) => ref && this.path(table, ref.table);
    const links = withInner(conditionsOf(reading)).filter((one) => one.kind === 'linked');
    return (
      fieldsOf(reading).every((field) => isReached(this.refs.get(field))) &&
      links.every((link) => this.fits(innerReading(link, table.id)) && this.link(this.table(link.table), table))
    );
  }

  ref(field: Field): Ref {
    const ref = this.refs.get(field);
    if (!ref) throw new Error(`The column ${quoted(field.slice(field.indexOf('.') + 1))} is no longer here.`);
    return ref;
  }

  table(id: string): Table {
    const table = [...this.byTable.keys()].find((one) => one.id === id);
    if (!table) throw new Error('The table that this was about is no longer here.');
    return table;
  }

  columnsOf(table: Table): Ref[] {
    return this.byTable.get(table) ?? [];
  }

  /** A table's own columns, then those of the tables that it points at. */
  reachable(table: Table): Ref[] {
    const others = this.tables.filter((other) => other !== table && this.path(table, other));
    return [table, ...others].flatMap((one) => this.columnsOf(one));
  }

  /** The column by which people know a table's rows. */
  label(table: Table): Ref | undefined {
    const texts = this.columnsOf(table).filter(({ column }) => column.type === 'VARCHAR');
    const own = nameWords(table.name).join('');
    const called = (...names: string[]) => texts.find(({ words }) => names.includes(words.join('')));
    const names = texts.filter(({ meaning, words }) => meaning.role === 'name' && !words.includes('date'));
    const isOwn = (ref: Ref | undefined) =>
      ref && (ref.meaning.role === 'name' || table.rowCount <= 30) ? ref : undefined;
    return (
      isOwn(called('name', `${own}name`, 'fullname')) ??
      isOwn(called('title', own)) ??
      names.find(({ words }) => /^(name|title|description)$/.test(words.at(-1) ?? '')) ??
      names[0]
    );
  }

  /** The columns to call a table's rows by: a first and a last name, or else its label. */
  names(table: Table): Ref[] {
    const called = (pattern: RegExp) => this.columnsOf(table).find(({ words }) => pattern.test(words.join('')));
    const [first, last] = [called(/^(first|given|fore|f)name$/), called(/^(last|family|sur|l)name$/)];
    return first && last && !called(/^(full)?name$/) ? [first, last] : [this.label(table) ?? []].flat();
  }

  /** The column that says when each row happened, and its rivals after it. */
  times(table: Table): Ref[] {
    const own = this.columnsOf(table).filter(isTime);
    // A row that is part of another, as an order's item is, happened when that did.
    const isPart = (ref: Ref) => isTime(ref) && !this.label(ref.table) && this.path(table, ref.table)?.length === 1;
    const rank = (ref: Ref) =>
      -Number(ref.column.name === this.shape(table, 'work')?.start) +
      Number(!isDate(ref)) +
      Number(Boolean(ref.profile?.nulls)) / 2 +
      Number(/birth|dob|updat|modif|due|end|expir/.test(ref.words.join(' ')));
    return (own.length ? own : this.reachable(table).filter(isPart)).toSorted((a, b) => rank(a) - rank(b));
  }

  /** The amounts that a table is most plainly about, the likeliest first. */
  amounts(table: Table): Ref[] {
    const lines = this.shape(table, 'lines');
    const total = bareWords(lines?.total ?? lines?.amount ?? '').join(' ');
    const rank = ({ words, meaning }: Ref) => {
      const name = words.join(' ');
      const place = [
        /^(total |net )?(revenue|sale|amount|turnover)\b|^((line|order|grand|sub) ?)?total$/,
        /revenue|sale|amount|total|gross|spend|budget|value/,
      ].findIndex((pattern) => pattern.test(name));
      return (name === total ? -1 : place < 0 ? 3 : place) - Number(meaning.unit?.kind === 'currency') / 2;
    };
    return this.columnsOf(table)
      .filter((ref) => isMeasure(ref) && ref.meaning.combine === 'sum')
      .sort((a, b) => rank(a) - rank(b));
  }

  /** In a table with several lines to an order or invoice, the column that says which each line belongs to. */
  parentKey(table: Table): Ref | undefined {
    return this.refs.get(`${table.id}.${this.shape(table, 'lines')?.key}`);
  }

  /** The column that says how many things a row is for. */
  quantity(table: Table): Ref | undefined {
    return (
      this.refs.get(`${table.id}.${this.shape(table, 'lines')?.quantity}`) ??
      this.columnsOf(table).find(
        (ref) =>
          isMeasure(ref) &&
          ref.meaning.combine === 'sum' &&
          !/stock|hand|reorder|available/.test(ref.words.join()) &&
          /\b(qty|quantity)\b|^unit( \w+(ed|ld))?$/.test(ref.words.join(' ')),
      )
    );
  }

  ledger(table: Table): Ledger | undefined {
    const refs = this.columnsOf(table);
    const side = (flow: Flow) =>
      refs.find((ref) => isMeasure(ref) && ref.meaning.direction === flow) ??
      refs.find((ref) => isMeasure(ref) && ref.meaning.direction === 'signed');
    const [moneyIn, moneyOut] = [side('in'), side('out')];
    const texts = refs
      .filter(({ column }) => column.type === 'VARCHAR')
      .sort((a, b) => (b.profile?.distinct ?? 0) - (a.profile?.distinct ?? 0));
    const named =
      this.shape(table, 'money')?.payee ??
      likelyPayee(texts.map(({ column, words }) => ({ name: column.name, words: words.join(' ') })))?.name;
    const payee = texts.find(({ column }) => column.name === named);
    return moneyIn && moneyOut && { in: moneyIn, out: moneyOut, payee };
  }

  /** The one shortest way from a table to another along keys. Each hop has one match, so it never multiplies rows. */
  path(from: Table, to: Table): Hop[] | undefined {
    if (!this.paths.has(from)) this.paths.set(from, this.pathsFrom(from));
    return this.paths.get(from)!.get(to) ?? undefined;
  }

  /** The two columns that meet in the last step from one table to another, if one pair is enough. */
  link(from: Table, to: Table): { pointer: Field; key: Field } | undefined {
    const hop = this.path(from, to)?.at(-1);
    if (hop?.columns.length !== 1) return undefined;
    return { pointer: `${hop.from.id}.${hop.columns[0]}`, key: `${to.id}.${hop.references[0]}` };
  }

  private pathsFrom(from: Table): Map<Table, Hop[] | null> {
    const found = new Map<Table, Hop[] | null>([[from, []]]);
    let edge = [from];
    for (let length = 0; length < LONGEST_PATH; length++) {
      const reached = new Map<Table, Hop[] | null>();
      for (const table of edge) {
        for (const { target, columns, references } of joinKeysOf(table, this.tables)) {
          if (found.has(target) || !isKey(target, references)) continue;
          const before = found.get(table);
          reached.set(
            target,
            reached.has(target) || !before ? null : [...before, { from: table, to: target, columns, references }],
          );
        }
      }
      reached.forEach((path, table) => found.set(table, path));
      edge = [...reached.keys()];
    }
    return found;
  }
}

/** Works something out once for each lexicon. */
export function oncePer<T>(work: (lexicon: Lexicon) => T): (lexicon: Lexicon) => T {
  const known = new WeakMap<Lexicon, T>();
  return (lexicon) => (known.has(lexicon) ? known : known.set(lexicon, work(lexicon))).get(lexicon)!;
}
