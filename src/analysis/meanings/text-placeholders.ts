import type { Profile } from '../../catalog/profile';

const MARK = /^([-–—]+|\?+)$/;
const WORD = /^(n\/?a|null|unknown|#n\/a|not available)$/i;
const SIGNS = /^[^\p{L}\p{N}\s]+$/u;
const TWO_CAPITALS = /^[A-Z]{2}$/;

/** The dashes and question marks that stand for "unknown" among a column's values. Beside "+" or "=", a dash is a sign. */
export function placeholderMarks(values: string[]): string[] {
  const signs = values.filter((value) => SIGNS.test(value));
  const isSign = (value: string) => /[-+=<>]/.test(value) && !MARK.test(value);
  return signs.some(isSign) ? [] : signs.filter((value) => MARK.test(value));
}

/** A text column's placeholders: its marks, however rare, and common words for "unknown". Among codes such as EU, NA is a code. */
export function textPlaceholders({ common, placeholders }: Profile): string[] {
  const values = common.map(([value]) => value);
  const areCodes = values.length > 2 && values.every((value) => TWO_CAPITALS.test(value));
  return [
    ...(placeholders ?? placeholderMarks(values)),
    ...(areCodes ? [] : values.filter((value) => WORD.test(value))),
  ];
}
