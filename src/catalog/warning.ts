/** Each check's warning without the values and counts that it found. */
export const BLIND_WARNINGS = {
  'filter-value': 'A text value in a filter occurs nowhere in its column.',
  'equals-null': 'A comparison with NULL is never true; use IS NULL.',
  'not-in-null': 'The list after NOT IN holds a NULL.',
  'last-day': 'A range on a timestamp misses rows from its last day.',
  'no-join-condition': 'A join has no condition.',
  'fan-out': 'A join repeats the rows being summed, averaged or counted.',
  union: 'UNION dropped repeated rows.',
  limit: 'LIMIT has no ORDER BY.',
  'text-order': 'Numbers kept as text are ordered as text.',
  keywords: 'The search went by keywords, not by meaning.',
  meaning: 'A search by meaning is an estimate, which misses some rows and takes in others.',
  unscored: 'Some rows could not be scored, and may or may not match.',
  import: 'Some values or rows were lost or repeated when a table was imported or tidied.',
  'time-zone': 'A time with a zone is in UTC, unlike the tables; wrap it in local_time().',
  unfinished: 'A check for common mistakes could not be made.',
  shape: 'The query does not fit what a row of its table is.',
  currencies: 'Amounts in several currencies are treated as one.',
  sum: 'A balance, price or rate is summed.',
  average: 'Placeholders or a few extreme values distort an average.',
  doubt: 'Some rows may be totals of other rows, and so be counted twice.',
  spellings: 'One value has several spellings, which count separately.',
  logic: 'A test, a function or the punctuation does not mean what it seems to.',
  nulls: 'NULLs drop out of a test, or empty a joined text.',
  pattern: 'A pattern matches fewer rows than was probably meant.',
  averages: 'An average of averages weighs small groups as much as large ones.',
  'join-key': 'A join does not use the key that links its tables.',
  'left-join': 'WHERE undoes a LEFT JOIN, or count(*) counts its unmatched rows.',
  'p-value': 'A p-value has lost its digits by being rounded or taken from 1.',
  empty: 'No rows matched.',
  'all-null': 'Every value is NULL.',
};

export type CheckName = keyof typeof BLIND_WARNINGS;

export interface Warning {
  check: CheckName;
  text: string;
  /** The same with counts in place of any cells that it quotes. */
  unquoted?: string;
  /** The whole query without the mistake. */
  mended?: { label: string; sql: string };
  /** What to mend: a column's spellings, or the doubtful rows with these labels. */
  fix?: { tableId: string; column: string; labels?: string[] };
}

const QUOTE_CELLS: CheckName[] = ['filter-value', 'import', 'doubt', 'spellings', 'average', 'currencies'];

/** A warning for a page or a picture that goes to others, who must not learn from it of cells that they are not shown. */
export const forOthers = ({ check, text, unquoted }: Warning) =>
  unquoted ?? (QUOTE_CELLS.includes(check) ? BLIND_WARNINGS[check] : text);
