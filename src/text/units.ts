import { numberText } from './locale';

/** What a number counts. A percentage is a fraction, 0.25 for 25%, unless it is `whole`. */
export type Unit =
  { kind: 'currency'; symbol: string } | { kind: 'percent'; whole?: boolean } | { kind: 'other'; label: string };

/** An exact decimal times 100, without passing through a float. */
export function timesHundred(exact: string): string {
  const [, sign, whole, fraction = ''] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(exact) ?? [];
  if (whole === undefined) return String(Number(exact) * 100);
  const digits = (whole + fraction.padEnd(2, '0').slice(0, 2)).replace(/^0+(?=\d)/, '');
  return `${sign}${digits}${fraction.length > 2 ? `.${fraction.slice(2)}` : ''}`;
}

/** What stands before and after a number's digits. */
export function affixes(unit: Unit | undefined): [before: string, after: string] {
  if (!unit) return ['', ''];
  if (unit.kind === 'percent') return ['', '%'];
  if (unit.kind === 'other') return ['', ` ${unit.label}`];
  return /^\p{L}+\.?$/u.test(unit.symbol) ? ['', ` ${unit.symbol}`] : [unit.symbol, ''];
}

/** Too small for its zeros to be counted, as a p-value can be. */
const isTiny = (value: number) => value !== 0 && Math.abs(value) < 1e-6;
const withExponent = (value: number) =>
  value
    .toExponential(2)
    .replace(/\.?0+e/, 'e')
    .replace(/^-/, '−');

/** A number for a sentence: grouped, with its unit, and rounded to what a reader needs. */
export function spokenNumber(exact: string | number, unit?: Unit): string {
  if (!unit && isTiny(Number(exact))) return withExponent(Number(exact));
  const isFraction = unit?.kind === 'percent' && !unit.whole;
  const value = Number(exact) * (isFraction ? 100 : 1);
  const size = Math.abs(value);
  const cents = !Number.isInteger(value) && (unit?.kind === 'currency' || /\.\d\d$/.test(String(exact))) && !isFraction;
  const rounding =
    size > 0 && size < 1 && !cents
      ? { maximumSignificantDigits: 3 }
      : { minimumFractionDigits: cents ? 2 : 0, maximumFractionDigits: unit?.kind === 'percent' ? 1 : 2 };
  const digits = /^-?\d{16,}$/.test(String(exact))
    ? numberText(BigInt(String(exact).replace('-', '')))
    : numberText(size, rounding);
  const [before, after] = affixes(unit);
  const named = digits === '1' ? after.replace(/^( (?:second|minute|hour|day|week|month|year))s$/, '$1') : after;
  return `${value < 0 ? '−' : ''}${before}${digits}${named}`;
}

/** How the user wants a chart's numbers written. */
export interface NumberFormat {
  /** 1,234,567 in place of 1.23M. */
  whole?: boolean;
  decimals?: number;
}

/** A number for a label or an axis: £1.2M, 89.6%. Those beside one `largest` are shortened alike. */
export function shortNumber(
  given: number,
  unit?: Unit,
  { whole, decimals }: NumberFormat = {},
  digits = 3,
  largest = given,
): string {
  if (!unit && isTiny(given) && Math.abs(largest) < 1e-4) return withExponent(given);
  const value = given * (unit?.kind === 'percent' && !unit.whole ? 100 : 1);
  const size = Math.abs(value);
  const notation = whole || Math.abs(largest) < 100_000 ? 'standard' : 'compact';
  const places =
    decimals ?? (unit?.kind === 'currency' && size < 100 && size >= 0.01 && +size.toFixed(6) % 1 ? 2 : undefined);
  const rounding =
    places !== undefined
      ? { minimumFractionDigits: places, maximumFractionDigits: places }
      : unit?.kind === 'percent' && size >= 1 && digits === 3
        ? { maximumFractionDigits: 1 }
        : notation === 'standard' && size >= 100 && digits <= 3
          ? { maximumFractionDigits: 0 }
          : { maximumSignificantDigits: digits };
  const [before, after] = affixes(unit);
  return `${value < 0 ? '−' : ''}${before}${numberText(size, { notation, ...rounding })}${after}`;
}
