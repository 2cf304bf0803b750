import { parseNumber } from '../../formats/values/numbers';
import { quoteName, quoteText } from '../../sql/quote';
import { kindOf } from '../../sql/types';
import type { Catalog } from '../../catalog/catalog';
import type { Table } from '../../catalog/table';

export interface Figure {
  text: string;
  index: number;
  digits: string;
  /** The ranges that the true value could lie in, allowing for rounding and for either decimal mark. */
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

/** The amounts in prose. Dates, times, ordinals, list numbers and the digits inside names are not amounts. */
export function figuresIn(prose: string): Figure[] {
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
      return (percent ? [1, 0.01] : scale ? [scale, 1] : [1]).map((factor): [number, number] => [
        (Number(exact) - half) * factor,
        (Number(exact) + half) * factor,
      ]);
    });
    return ranges.length ? [{ text: scale || percent ? all : digits, index, digits, ranges }] : [];
  });
}

const fits = (figure: Figure, value: number) => figure.ranges.some(([low, high]) => value >= low && value <= high);

/** The figures in prose that are in none of the results, are no result's size, and were not given in the texts. */
export async function unverifiedFigures(
  catalog: Catalog,
  prose: string,
  results: Table[],
  given: string[],
  signal?: AbortSignal,
): Promise<string[]> {
  const numbers = given
    .flatMap((text) => text.match(/\d+(?:[.,]\d+)*/g) ?? [])
    .flatMap((digits) =>
      Object.values(parseNumber(digits) ?? {})
        .filter((exact) => typeof exact === 'string')
        .map(Number),
    );
  const known = [...numbers, ...results.map((result) => result.rowCount)];
  let open = figuresIn(prose).filter((figure) => !known.some((value) => fits(figure, value)));
  for (const result of results) {
    if (!open.length) break;
    const tests = open.map((figure) =>
      result.columns.map(({ name, type }) => {
        const column = quoteName(name);
        if (kindOf(type) === 'number')
          return figure.ranges.map(([low, high]) => `abs(${column}::DOUBLE) BETWEEN ${low} AND ${high}`).join(' OR ');
        return `regexp_matches(${column}::VARCHAR, ${quoteText(`(^|\\D)0?${figure.digits.replaceAll('.', '\\.')}(\\D|$)`)})`;
      }),
    );
    const [found] = await catalog.with(
      result,
      (session, { name }) =>
        session.rows<boolean[]>(
          `SELECT ${tests.map((any) => `bool_or(${any.join(' OR ')})`).join(', ')} FROM ${quoteName(name)}`,
        ),
      { signal },
    );
    open = open.filter((_, i) => !found![i]);
  }
  return [...new Set(open.map((figure) => figure.text))];
}
