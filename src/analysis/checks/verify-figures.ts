import { is, lex } from '../../sql/lexer';
import { kindOf, type Cell, type Column } from '../../sql/types';
import { folded, nameWords } from '../../text/words';
import { isNamedAsId } from '../meanings/infer-meaning';
import { figuresIn, type StatedNumber } from './figures';

/** A result as a model was shown it. */
export interface SeenResult {
  sql: string;
  columns: Column[];
  rowCount?: number;
  rows: Cell[][];
  /** Whether those are all its rows. */
  complete: boolean;
}

/** A number that a figure may repeat. */
interface Known {
  value: number;
  /** Whether 12 may stand for 12%. Any number may be a fraction, where 0.12 does. */
  percent?: boolean;
  /** The unit that it is counted in, if its column says thousands or millions. */
  scale?: number;
  identifier?: boolean;
}

/** With more numbers than this, some pair would give almost any figure by chance. */
const FEW_NUMBERS = 6;
const SCALE_WORDS: Record<string, number> = {
  k: 1e3,
  thousand: 1e3,
  m: 1e6,
  mn: 1e6,
  million: 1e6,
  bn: 1e9,
  billion: 1e9,
};

function matches(figure: StatedNumber, { value, percent, scale = 1, identifier }: Known): boolean {
  if ((figure.sign === '+' && value < 0) || (figure.sign === '-' && value > 0)) return false;
  const size = Math.abs(value);
  if (identifier)
    return (
      !figure.isAmount && !figure.percent && figure.scale === 1 && Number(figure.digits.replace(/\D/g, '')) === size
    );
  const readings = figure.percent
    ? [size * 100, ...(percent ? [size] : [])]
    : [(size * scale) / figure.scale, ...(figure.scale === 1 ? [size] : [])];
  return readings.some((reading) => figure.ranges.some(([low, high]) => reading >= low && reading <= high));
}

/** The figures in a question, a note or a text cell, as numbers. */
const numbersIn = (text: string): Known[] =>
  figuresIn(text).flatMap(({ ranges, percent, scale, sign }) =>
    ranges.map(([low, high]) => ({
      value: ((low + high) / 2) * scale * (percent ? 0.01 : 1) * (sign === '-' ? -1 : 1),
    })),
  );

const multipliesByHundred = (sql: string) =>
  lex(sql).some(
    ({ kind, value }, i, all) =>
      kind === 'number' && Number(value) === 100 && (is(all[i - 1], '*') || is(all[i + 1], '*')),
  );

function describe({ name }: Column, sql: string): Omit<Known, 'value'> {
  const words = nameWords(name);
  const mayBePercent =
    /%/.test(name) ||
    words.some((word) => /^(pct|perc|percent(age)?|share|rate|margin|growth|ctr|ratio|pp)$/.test(word));
  return {
    percent: mayBePercent || multipliesByHundred(sql),
    scale: words.length > 1 ? SCALE_WORDS[words.at(-1)!] : undefined,
    identifier: isNamedAsId(name),
  };
}

interface SeenNumber extends Known {
  row: Cell[];
  /** Its column's total, if every row was seen. */
  total?: number;
}

function cellsOf({ sql, columns, rows, complete }: SeenResult): SeenNumber[] {
  return columns.flatMap((column, i) => {
    if (kindOf(column.type) !== 'number') return [];
    const cells = rows.flatMap((row) =>
      row[i] !== null && Number.isFinite(Number(row[i])) ? [{ row, value: Number(row[i]) }] : [],
    );
    const total = complete && cells.length > 1 ? cells.reduce((sum, { value }) => sum + value, 0) : undefined;
    return cells.map((cell) => ({ ...cell, ...describe(column, sql), total }));
  });
}

/** Dates and labels hold numbers too, as "9 March" and "Route 66" repeat. */
function writtenIn({ columns, rows }: SeenResult): Known[] {
  return columns.flatMap(({ type }, i) =>
    rows.flatMap((row): Known[] => {
      if (kindOf(type) === 'number' || !row[i]) return [];
      const digits = (row[i].match(/\d+/g) ?? []).map((text) => ({ value: Number(text), identifier: true }));
      return kindOf(type) === 'date' ? digits : [...digits, ...numbersIn(row[i])];
    }),
  );
}

/** What one step of arithmetic makes of two numbers: a sum, a difference, a ratio, a share or a change. */
function workedOut(numbers: SeenNumber[]): Known[] {
  const shares = numbers.flatMap(({ value, total }) => (total ? [{ value: value / total }, { value: total }] : []));
  const pairs = numbers.flatMap((a) =>
    numbers.filter((b) => b !== a && a.value && b.value).map((b) => [a, b] as const),
  );
  const results = pairs.flatMap(([{ value: a, percent }, { value: b }]) => [
    { value: a + b, percent },
    { value: a - b, percent },
    { value: a / b },
    { value: a / (a + b) },
    { value: (a - b) / Math.abs(b) },
  ]);
  return [...shares, ...results];
}

/** The figures in a model's prose that follow from nothing it saw: a cell, a result's size, a figure in `given`, or one step of arithmetic. */
export function unverifiedFigures(prose: string, results: SeenResult[], given: string[]): string[] {
  const figures = figuresIn(prose);
  const sizes = results.flatMap(({ rowCount }): SeenNumber[] =>
    rowCount === undefined ? [] : [{ value: rowCount, row: [] }],
  );
  const cells = results.flatMap(cellsOf);
  const literals = results
    .flatMap(({ sql }) => lex(sql))
    .flatMap(({ kind, value }): Known[] => {
      if (kind === 'number') return [{ value: Number(value) }, { value: -Number(value) }];
      return kind === 'text'
        ? (value.match(/\d+/g) ?? []).map((text) => ({ value: Number(text), identifier: true }))
        : [];
    });
  const direct = [...cells, ...sizes, ...results.flatMap(writtenIn), ...literals, ...given.flatMap(numbersIn)];

  // Arithmetic may use the numbers that the prose quotes, those of the rows that it names, and all of a tiny result.
  const words = ` ${folded(prose)} `;
  const isQuoted = (known: Known) => figures.some((figure) => !figure.percent && matches(figure, known));
  const isNamed = ({ row }: SeenNumber) =>
    row.some((cell) => cell && /\p{L}/u.test(cell) && words.includes(` ${folded(cell)} `));
  const whole = results
    .filter(({ complete }) => complete)
    .flatMap(cellsOf)
    .filter(({ identifier }) => !identifier);
  const sampled = results
    .filter(({ complete }) => !complete)
    .flatMap(cellsOf)
    .filter(({ identifier }) => !identifier);
  const operands = [
    ...whole.filter((cell) => whole.length <= FEW_NUMBERS || isQuoted(cell) || isNamed(cell)),
    ...[...sampled, ...sizes].filter(isQuoted),
  ];
  const totals = whole.flatMap(({ total }) => (total === undefined ? [] : [{ value: total }]));
  const known = [
    ...direct,
    ...totals,
    ...workedOut(operands.length > 2 * FEW_NUMBERS ? operands.filter(isQuoted).slice(0, 2 * FEW_NUMBERS) : operands),
  ];
  return [...new Set(figures.filter((figure) => !known.some((one) => matches(figure, one))).map(({ text }) => text))];
}
