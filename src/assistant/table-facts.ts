import { meaningOf } from '../analysis/meanings/meanings';
import type { Catalog } from '../catalog/catalog';
import { joinKeysOf, tableKeys } from '../catalog/keys';
import type { Meaning } from '../catalog/meaning';
import { shapesOf } from '../catalog/shape';
import type { Table } from '../catalog/table';
import { suppliesOf } from '../questions/shapes/supplies';
import { MEDIAN_ROWS } from '../privacy/column-figures';
import type { Disclosure } from '../privacy/disclosure';
import { plainName } from '../sql/quote';
import { holdsNames, kindOf, type Cell, type Column } from '../sql/types';
import { asData } from '../text/as-data';
import { plainFact, type Fact, type Said } from './facts';

const COMBINING = {
  sum: 'adds up',
  average: 'averages, never summed',
  latest: 'a balance, of which the latest counts',
};
const DIRECTIONS = { signed: 'money in (+) and out (-)', in: 'money in', out: 'money out' };

interface ColumnNote {
  text: string;
  placeholderRows: number;
}

/** Roughly the tokens that a table's description takes. */
export const tableTokens = (table: Table) =>
  20 + table.columns.reduce((sum, { name }) => sum + name.length / 3 + (table.rowCount ? 34 : 4), 0);

/** A meaning, less what the column's type says already. */
function meaningText({ role, combine, unit, direction }: Meaning, { type }: Column): string {
  if (role === 'time') return kindOf(type) === 'date' ? '' : 'time';
  if (role !== 'measure') return role === 'other' || role === 'text' || type === 'BOOLEAN' ? '' : role;
  const counts =
    unit &&
    (unit.kind === 'percent'
      ? `a percentage, with 25% as ${unit.whole ? 25 : 0.25}`
      : `in ${asData(unit.kind === 'currency' ? unit.symbol : unit.label)}`);
  return ['measure', counts, direction && DIRECTIONS[direction], combine && COMBINING[combine]]
    .filter(Boolean)
    .join(', ');
}

/** A text column's placeholders. A measure's come with its median. */
const placeholdersText = ({ role, placeholders = [] }: Meaning) =>
  role !== 'measure' && placeholders.length > 0 && `the placeholders ${asData(placeholders)} seem to stand for unknown`;

/** Whether a table says what other tables' values stand for, rather than recording events. */
export function isLookUp(table: Table, all: Table[]): boolean {
  const isPointedAt = all.some(
    (other) => other !== table && joinKeysOf(other, all).some(({ target }) => target.id === table.id),
  );
  const roles = table.columns.map((column) => meaningOf(all, table, column).role);
  const isKeyed = table.profiles?.[0]?.distinct === table.rowCount && roles[0] !== 'time' && roles[0] !== 'measure';
  return isPointedAt || (isKeyed && roles.length <= 4);
}

/** A share that never rounds to none or all unless it is. */
const percent = (part: number, whole: number) =>
  `${part === whole || !part ? (100 * part) / whole : Math.min(99, Math.max(1, Math.round((100 * part) / whole)))}%`;

/** A column's name for SQL, or its position if the name is withheld. */
export const nameOrPlace = (name: string) => (/^#\d+$/.test(name) ? name : plainName(name));

/** Besides a table's names, types and keys: nothing; the values of its text columns; or its meanings, figures and first rows too. */
export type Detail = 'names' | 'values' | 'all';

export function tableFact(table: Table, catalog: Catalog, disclosure: Disclosure, detail: Detail = 'all'): Fact {
  const brief = detail !== 'all';
  const hasValues = ({ type }: Column, i: number) =>
    detail === 'values' && type === 'VARCHAR' && table.profiles?.[i]?.distinct === table.profiles?.[i]?.common.length;
  const names = (columns: string[]) => columns.map(plainName).join(', ');
  const { primaryKey } = tableKeys(table);
  const keys = joinKeysOf(table, catalog.all);
  // A meaning is worked out from values.
  const meanings = table.columns.map((column) =>
    !brief && table.rowCount && disclosure.allows(table, column.name)
      ? meaningOf(catalog.all, table, column)
      : undefined,
  );
  // A shape is worked out from values too, and from those of any table that it is paired with.
  const partners = shapesOf(table, catalog.all).flatMap(
    (shape) => ('other' in shape && catalog.get(shape.other.id)) || [],
  );
  const mayTell = !brief && ![table, ...partners].some((one) => disclosure.isRestricted(one));
  const shapeNotes = mayTell
    ? suppliesOf(table, catalog.all, (column) => meaningOf(catalog.all, table, column)).flatMap(({ notes }) => notes)
    : [];
  const size = table.kind === 'declared' ? 'declared without data' : `${table.rowCount} rows`;
  const shownNames = disclosure.columnNames(table);
  const joined = (...notes: (string | false | undefined)[]) => notes.filter(Boolean).join('; ');
  const noted = (text: string, notes: string) => (notes ? `${text} -- ${notes}` : text);

  function said(columnNotes: ColumnNote[] = [], keyNotes: string[] = [], rows?: Cell[][], isWhole = false): Said {
    const columns = table.columns.map((column, i) => ({
      name: shownNames[i] ?? '',
      type: disclosure.type(table, column),
      about: joined(
        meanings[i] && meaningText(meanings[i], column),
        (!brief || hasValues(column, i)) && disclosure.profile(table, column, table.profiles?.[i]),
        meanings[i] && placeholdersText(meanings[i]),
        columnNotes[i]?.text,
      ),
    }));
    const more = [
      ...(primaryKey.length ? [`PRIMARY KEY (${names(primaryKey)})`] : []),
      ...keys.map(({ columns, target, references, status }, i) =>
        noted(
          `FOREIGN KEY (${names(columns)}) REFERENCES ${plainName(target.name)} (${names(references)})`,
          joined(status === 'inferred' && 'inferred', keyNotes[i]),
        ),
      ),
      ...shapeNotes.map((note) => `-- ${note.replace(/[\r\n]+/g, ' ')}`),
    ];
    const lines = [
      `TABLE ${plainName(table.name)}, ${size}`,
      ...columns.map(({ name, type, about }) => noted(`${nameOrPlace(name)} ${type}`, about)),
      ...more,
      ...(rows ? [`${isWhole ? 'All rows' : 'Sample'}: ${asData(rows)}`] : []),
    ];
    const listed = columns.map(({ name, type, about }) => ({ name, about: joined(about, holdsNames(type) && type) }));
    const rowCounts = [table.rowCount, ...columnNotes.flatMap(({ placeholderRows }) => placeholderRows || [])];
    return {
      text: lines.join('\n  '),
      holds: [{ kind: 'table', name: table.name, size, columns: listed, keys: more, rows: rows ?? [], rowCounts }],
    };
  }

  async function columnNotes(): Promise<ColumnNote[]> {
    const measures = table.columns.flatMap(({ name, type }, i) =>
      meanings[i]?.role === 'measure' && kindOf(type) === 'number'
        ? { name, placeholders: meanings[i].placeholders }
        : [],
    );
    const figures = await disclosure.medians(table, measures);
    return table.columns.map(({ name }, i) => {
      const { median = null, placeholders = 0 } = figures.get(name) ?? {};
      const middle = median === null ? '' : `median ${table.rowCount > MEDIAN_ROWS ? '~' : ''}${median}`;
      const text = placeholders
        ? `${placeholders} rows hold the placeholders ${asData(meanings[i]!.placeholders)}; ${middle} without them`
        : middle;
      return { text, placeholderRows: placeholders };
    });
  }

  async function describe(): Promise<Said> {
    const covered: string[] = [];
    for (const key of keys) {
      const found = await disclosure.coverage(table, key);
      covered.push(
        found
          ? `${percent(found.children, table.rowCount)} of these rows match, covering ${percent(found.parents, key.target.rowCount)} of ${plainName(key.target.name)}`
          : '',
      );
    }
    const notes = await columnNotes();
    const whole = isLookUp(table, catalog.all) ? await disclosure.wholeTable(table) : undefined;
    return said(notes, covered, whole ?? (await disclosure.sample(table)), whole !== undefined);
  }

  return {
    key: `table:${table.name}`,
    fingerprint: plainFact(
      '',
      [
        table.dataId,
        said().text,
        keys.map(({ target }) => target.dataId),
        meanings.map((meaning) => meaning?.placeholders),
      ].join(),
    ).fingerprint,
    describe: brief ? said : describe,
  };
}
