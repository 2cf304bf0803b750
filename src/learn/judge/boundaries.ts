import { is, isName, lex, type Token } from '../../sql/lexer';
import { sameName } from '../../sql/names';
import { isInteger, kindOf, type Column } from '../../sql/types';

const COMPARISONS = ['=', '==', '<>', '!=', '<', '<=', '>', '>='];
const DAY_MS = 86_400_000;

/** A value that a query compares with, and the names nearest to it, nearest first. */
export interface Boundary {
  literal: Token;
  /** LIKE, ILIKE, or whatever else stands before it. */
  operator: string;
  names: string[];
}

export function boundariesIn(sql: string): Boundary[] {
  const tokens = lex(sql);
  return tokens.flatMap((token, i) => {
    if (token.kind !== 'number' && token.kind !== 'text') return [];
    const before = tokens.slice(0, i).toReversed();
    const [operator, opener] = before.filter(
      (other) => other.kind !== token.kind && !is(other, ',', '-', 'date', 'timestamp'),
    );
    const follows =
      is(operator, ...COMPARISONS, 'between', 'and', 'when', 'like', 'ilike') ||
      (is(operator, '(') && is(opener, 'in'));
    const leads = is(tokens[i + 1], ...COMPARISONS);
    if (!follows && !leads) return [];
    const literal = is(tokens[i - 1], '-') ? { ...token, value: `-${token.value}` } : token;
    return {
      literal,
      operator: operator?.value ?? '',
      names: (leads ? tokens.slice(i) : before).filter(isName).map(({ value }) => value),
    };
  });
}

function numbersAround(value: number, { type }: Column): string[] {
  const [, digits = '15', scale = isInteger(type) ? '0' : '2'] = /^DECIMAL\((\d+),(\d+)\)/.exec(type) ?? [];
  const step = 10 ** -Number(scale);
  return [value, value, value - step, value + step]
    .filter((one) => Math.abs(one) < 10 ** (Number(digits) - Number(scale)))
    .map((one) => one.toFixed(Number(scale)));
}

function daysAround(text: string, { type }: Column): string[] {
  const time = Date.parse(`${text.length > 10 ? text.replace(' ', 'T') : `${text}T00:00`}Z`);
  const shifts = type === 'DATE' ? [0, 0, -DAY_MS, DAY_MS] : [0, 0, -1000, DAY_MS / 2, DAY_MS];
  return Number.isNaN(time)
    ? []
    : shifts.map((shift) =>
        new Date(time + shift)
          .toISOString()
          .slice(0, type === 'DATE' ? 10 : 19)
          .replace('T', ' '),
      );
}

function textsLike(pattern: string, anyCase: boolean): string[] {
  const core = pattern.replaceAll('%', '').replaceAll('_', 'a');
  const nearMisses = core.length > 1 ? [`${core.slice(0, -1)}ory`, `Ro${core.slice(1)}`] : [];
  return [
    `${core} etc`,
    `Re ${core}`,
    `Re ${core} etc`,
    ...nearMisses,
    ...(anyCase ? [core.toUpperCase(), core.toLowerCase()] : []),
  ];
}

/** A column's values at and beside a boundary. None, if the column cannot hold such a value. */
export function valuesAround({ literal: { kind, value }, operator }: Boundary, column: Column): string[] {
  if (kindOf(column.type) === 'number') return kind === 'number' ? numbersAround(Number(value), column) : [];
  if (kindOf(column.type) === 'date')
    return /^(19|20)\d\d$/.test(value)
      ? [`${value}-01-01`, `${value}-12-31`].flatMap((day) => daysAround(day, column))
      : kind === 'text'
        ? daysAround(value, column)
        : [];
  if (kindOf(column.type) !== 'text' || kind !== 'text') return [];
  return /like/.test(operator) ? textsLike(value, operator === 'ilike') : [value];
}

/** The values to try in one column: those around each boundary whose nearest column it is. */
export const edgesOf = (boundaries: Boundary[], column: Column, all: Column[]) =>
  boundaries.flatMap((boundary) => {
    const nearest = boundary.names.find((name) => all.some((other) => sameName(other.name, name)));
    return sameName(nearest ?? '', column.name) ? valuesAround(boundary, column) : [];
  });
