import { parseNumber } from '../../formats/values/numbers';

export interface StatedNumber {
  text: string;
  index: number;
  digits: string;
  percent: boolean;
  /** 1,000,000 for "million". */
  scale: number;
  /** Whether a sign, or a word such as "up", says which way it goes. */
  sign?: '+' | '-';
  /** Whether it counts or prices something, as an identifier never does. */
  isAmount: boolean;
  /** The ranges that the number as written could lie in, allowing for rounding and for either decimal mark. */
  ranges: [low: number, high: number][];
}

const SCALES: [RegExp, number][] = [
  [/^(k|thousand|tsd|tausend|mil|mille)$/i, 1e3],
  [/^万$/, 1e4],
  [/^(m|mn|mio|mill?i(on|ón|one|oni)\w*|millones)$/i, 1e6],
  [/^[億亿]$/, 1e8],
  [/^(b|bn|billions?|mrd|milliard\w*)$/i, 1e9],
  [/^trillions?$/i, 1e12],
];
const FIGURE =
  /(?<![A-Za-z\d_#]|[A-Za-z]-|\d[.,:/-])(\d{1,3}(?:[ \u00a0\u202f]\d{3}(?!\d))+(?:[.,]\d+)?|\d(?:[\d.,']*\d)?)(?![\d_]|[:/-]\d|st|nd|rd|th)(\s?(?:%|percent|per cent|[万億亿]|\p{L}+))?/gu;

function signOf(before: string, after: string): StatedNumber['sign'] {
  const lead = before.replace(/[*_\s]*[$£€¥₹]?$/, '');
  if (/(^|[\s(*_])[-−]$/.test(lead) && !/[-−] $/.test(before)) return '-';
  const rises =
    /\b(up|rose|grew|gain(ed)?|increased?|(gain|rise|increase|profit|surplus) of)( by)?$/i.test(lead) ||
    /^[*_\s]*(higher|increase|gain|rise)\b/i.test(after);
  return rises || /(^|[\s(*_])\+$/.test(lead) ? '+' : undefined;
}

/** The amounts in prose. Dates, times, ordinals, list numbers and the digits inside names are not amounts. */
export function figuresIn(prose: string): StatedNumber[] {
  const text = prose.replace(/^\s*\d+[.)] |\[(note|finding) \d+\]/gim, (skipped) => ' '.repeat(skipped.length));
  return [...text.matchAll(FIGURE)].flatMap(({ 0: all, 1: digits = '', 2: suffix = '', index }) => {
    const parsed = parseNumber(digits);
    const unit = suffix.trim();
    const scale = SCALES.find(([pattern]) => pattern.test(unit))?.[1];
    const percent = /^(%|per ?cent|prozent)$/i.test(unit);
    const ranges = [...new Set([parsed?.['.'], parsed?.[',']])].flatMap((exact) => {
      if (!exact) return [];
      const [whole = '', fraction] = exact.split('.');
      // "1,200" may be 1,234 rounded, but "100" is not 149.
      const step = fraction
        ? 10 ** -fraction.length
        : 10 ** Math.max(0, Math.min(/0*$/.exec(whole)![0].length, whole.length - 2));
      const half = (/^(19|20)\d\d$/.test(digits) ? 1 : step) / 2 + 1e-9;
      return [[Number(exact) - half, Number(exact) + half] as [number, number]];
    });
    const [written, before] = [scale || percent ? all : digits, text.slice(0, index)];
    const sign = signOf(before, text.slice(index + written.length));
    const isAmount = /[$£€¥₹]$/.test(before) || (/s$/.test(unit) && !/^(is|was|has|does)$/.test(unit));
    return ranges.length ? [{ text: written, index, digits, percent, scale: scale ?? 1, sign, isAmount, ranges }] : [];
  });
}
