import { sideOf, type Side } from './value';

export interface ParsedNumber {
  /** The number in DuckDB's spelling if the decimal mark is a point, and if it is a comma. At least one is set. */
  '.'?: string;
  ','?: string;
  currency?: string;
  percent?: boolean;
  /** The side that it is marked with. The number itself has no sign then. */
  side?: Side;
  /** The K, M or B that it was multiplied by. */
  suffix?: string;
  /** Whether it is nothing but digits and perhaps a sign, as a code would be. */
  bare?: boolean;
}

const CODES = new Set(Intl.supportedValuesOf('currency'));
const SAME_CURRENCY: Record<string, string> = {
  EUR: '€',
  GBP: '£',
  USD: '$',
  US$: '$',
  JPY: '¥',
  円: '¥',
  INR: '₹',
  KRW: '₩',
  BRL: 'R$',
  PLN: 'zł',
  CZK: 'Kč',
};
const CURRENCY = /(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|[Kk]r\.?|zł|Kč|Ft|Fr\.|Rs\.?|Rp|lei|руб\.?|円|元|원)/u.source;
const SPELLING = new RegExp(
  `^(\\()? ?([+-])? ?(${CURRENCY}|%)?( ?)([+-])?(\\()?([\\d.,](?:[\\d.,' ]*[\\d.,])?(?:[eE][+-]?\\d{1,3})?)(\\))? ?(${CURRENCY}|%)? ?(-)? ?(\\))?$`,
  'u',
);
const DIGITS = {
  '.': /^(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?(?:e([+-]?\d+))?$/i,
  ',': /^(\d+|[1-9]\d{0,2}([.' ])\d{3}(?:\2\d{3})*)(?:,(\d+))?(?:e([+-]?\d+))?$/i,
};

const POWERS: Record<string, number> = { k: 3, m: 6, mm: 6, mn: 6, b: 9, bn: 9 };

/** The usual sign of a currency, if that is what the text is. */
export function currencyOf(text: string): string | undefined {
  const isKnown = /^[A-Z]{3}$/.test(text) ? CODES.has(text) : new RegExp(`^${CURRENCY}$`, 'u').test(text);
  return isKnown ? (SAME_CURRENCY[text] ?? text) : undefined;
}

const asAscii = (text: string) =>
  text
    .replace(/[\uff01-\uff5e\uffe0-\uffe6]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[\u2212\u2012\u2013]/g, '-')
    .replace(/[\u200e\u200f]/g, '')
    .replace(/’/g, "'")
    .replace(/\s+/g, ' ');

/** Moves the decimal point without going through floating point. */
function shifted(whole: string, fraction: string, places: number): string {
  if (Math.abs(places) > 30) return `${whole || 0}.${fraction || 0}e${places}`;
  const point = whole.length + places;
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const split = Math.max(0, point);
  const rest = digits.slice(split);
  return (digits.slice(0, split).replace(/^0+/, '') || '0') + (rest && `.${rest}`);
}

function withMark(digits: string, mark: '.' | ',', percent: boolean): string | undefined {
  const match = DIGITS[mark].exec(digits);
  if (!match) return undefined;
  const [, grouped = '', , fraction = '', exponent] = match;
  if (!grouped && !fraction) return undefined;
  const significant = exponent ? fraction.replace(/0+$/, '') : fraction;
  return shifted(grouped.replace(/\D/g, ''), significant, Number(exponent ?? 0) - (percent ? 2 : 0));
}

/** A number with a mark after it: 66.7K, 320.00 Cr, or 87¹ with its footnote. */
function parseMarked(text: string): ParsedNumber | undefined {
  const [, digits, side, suffix, raised] =
    /^(.*[\d)]) ?(?:([DC][Rr])\.?|([KkMmB]|MM|[mbB]n)|([⁰¹²³⁴-⁹]+))$/.exec(text) ?? [];
  const number = digits && !(raised && digits === '10') ? parseNumber(digits) : undefined;
  if (!number || number.suffix || number.side || number.percent || /^0\d/.test(digits!)) return undefined;
  if (!suffix)
    return side && (number['.'] ?? number[','])![0] === '-'
      ? undefined
      : { ...number, side: sideOf(side), bare: false };
  // "5m" is metres or minutes, and "£5m" is millions.
  if (suffix === 'm' && !number.currency) return undefined;
  const times = (exact?: string) => {
    const [, sign, whole, fraction = ''] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(exact ?? '') ?? [];
    return whole && sign + shifted(whole, fraction, POWERS[suffix.toLowerCase()]!);
  };
  const [point, comma] = [times(number['.']), times(number[','])];
  return point || comma
    ? { '.': point, ',': comma, currency: number.currency, suffix: suffix[0]!.toUpperCase() }
    : undefined;
}

/** Reads a number in any common spelling, under both decimal marks. */
export function parseNumber(text: string): ParsedNumber | undefined {
  if (/^-?\d+$/.test(text)) return { '.': text, ',': text, bare: true };
  if (/^-?(0|[1-9]\d*)\.(\d\d?|\d{4,})$/.test(text)) return { '.': text };
  if (text.length > 80) return undefined;
  // "12,-" is a whole amount in German and Nordic prices, not a negative one.
  const match = SPELLING.exec(asAscii(text).replace(/(\d)[,.]-+(?= ?\D*$)/, '$1'));
  if (!match) return parseMarked(text);
  const [, open, sign1, before, gap, sign2, innerOpen, digits = '', innerClose, after, minus, close] = match;
  const bracketed = Boolean(open ?? innerOpen);
  if (bracketed !== Boolean(close ?? innerClose) || [bracketed, sign1, sign2, minus].filter(Boolean).length > 1)
    return undefined;
  if (before && after) return undefined;
  const unit = before ?? after;
  if (unit && /^[A-Z]{3}$/.test(unit)) {
    // TOP10 and CAD-001 are product codes.
    const apart = before ? gap : /\s[A-Z]{3}/.test(text);
    if (!CODES.has(unit) || !(apart || /[.,]\d\d$/.test(digits))) return undefined;
  }
  const percent = unit === '%';
  const sign = bracketed || (sign1 ?? sign2 ?? minus) === '-' ? '-' : '';
  const [point, comma] = [withMark(digits, '.', percent), withMark(digits, ',', percent)];
  if (!point && !comma) return undefined;
  const currency = unit && !percent ? (SAME_CURRENCY[unit] ?? unit) : undefined;
  return { '.': point && sign + point, ',': comma && sign + comma, percent, currency, bare: /^\+\d+$/.test(text) };
}
