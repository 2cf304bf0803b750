import type { ColumnFigures } from '../read-types';
import { awaitsCast, type NumberColumn, type TextColumn, type TypedColumn } from './typed-column';

export const BINS = 12;
/** How many values are counted: of text, and of anything else that has few. */
export const MOST_COUNTED = { texts: 10_000, others: 12, othersUpTo: 1000 };
export const LONGEST_COUNTED = 200;
export const ODD_DATES = { before: '1700-01-01', after: '2200-01-01', on: ['1899-12-30', '1899-12-31', '1900-01-01'] };

/** The ends of a range that are numbers which people type for "unknown". */
export const suspectsAmong = (...ends: (string | undefined)[]) => [
  ...new Set(ends.map(Number).filter((end) => /^(0|-1|-?9{2,}8?|-1000+)$/.test(String(end)))),
];

/** Whether a suspect lies far from all the other values. Nothing is the commonest real amount, so 0 need not lie as far out. */
export const isPlaceholder = (suspect: number, gap: number, quartileSpread: number, different: number) =>
  different >= 5 && quartileSpread > 0 && gap > quartileSpread * (suspect === 0 ? 1.5 : 3);

/** Each different value and its count: by place where they are whole numbers in a small range, and else by sorting. It overwrites the values. */
function tally(
  values: Float64Array,
  low: number,
  high: number,
  isWhole: boolean,
): { sorted: Float64Array; counts: Uint32Array } {
  const isDense = isWhole && high - low < values.length * 4;
  const counts = new Uint32Array(isDense ? high - low + 1 : values.length);
  let size = 0;
  if (isDense) {
    for (let i = 0; i < values.length; i++) if (values[i]! >= low) counts[values[i]! - low]!++;
    for (let place = 0; place < counts.length; place++) {
      if (counts[place] === 0) continue;
      values[size] = low + place;
      counts[size++] = counts[place]!;
    }
  } else {
    values.sort();
    for (let i = 0; values[i]! >= low; i++) {
      if (size === 0 || values[i] !== values[size - 1]) values[size++] = values[i]!;
      counts[size - 1]!++;
    }
  }
  return { sorted: values.subarray(0, size), counts: counts.subarray(0, size) };
}

function numberFigures({ values, spelling: { kind, scale, read, write } }: NumberColumn): ColumnFigures {
  let low = Infinity;
  let high = -Infinity;
  let filled = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value < low) low = value;
    if (value > high) high = value;
    if (value === value) filled++;
  }
  if (!filled) return { filled, distinct: 0, counts: [] };
  const isThere = (value: number) => !Number.isNaN(value);
  const newestFirst = values.find(isThere)! > values.findLast(isThere)!;
  const { sorted, counts } = tally(values, low, high, kind !== 'double');
  const commonest =
    sorted.length > MOST_COUNTED.othersUpTo ? [] : [...sorted.keys()].sort((a, b) => counts[b]! - counts[a]!);
  const figures: ColumnFigures = {
    filled,
    distinct: sorted.length,
    counts: commonest.slice(0, MOST_COUNTED.others).map((i) => [write(sorted[i]!), counts[i]!]),
  };
  if (kind === 'boolean') return figures;
  Object.assign(figures, { min: write(low), max: write(high) });
  const unit = 10 ** scale;
  if (high > low && Number.isFinite(high - low)) {
    const [bins, first, range] = [new Uint32Array(BINS), low / unit, high / unit - low / unit];
    for (let i = 0; i < sorted.length; i++)
      bins[Math.min(BINS - 1, Math.floor(((sorted[i]! / unit - first) / range) * BINS))]! += counts[i]!;
    figures.bins = [...bins];
  }
  const countOf = (test: (value: number) => boolean) =>
    counts.reduce((sum, count, i) => (test(sorted[i]!) ? sum + count : sum), 0);
  if (kind === 'date' || kind === 'timestamp') {
    const dayOf = (day: string) => (Date.parse(day) / 86_400_000) * length;
    const length = read('1970-01-02');
    const [before, after, on] = [dayOf(ODD_DATES.before), dayOf(ODD_DATES.after), ODD_DATES.on.map(dayOf)];
    const isOdd = (value: number) =>
      value < before || value > after || (value >= on[0]! && value < on.at(-1)! + length);
    const odd = countOf(isOdd);
    return {
      ...figures,
      newestFirst,
      ...(odd && { oddDates: [odd, write(sorted.find(isOdd)!)] }),
    };
  }
  const suspects = suspectsAmong(figures.min, figures.max);
  const [first, last] = [
    Number(suspects.includes(low / unit)),
    sorted.length - 1 - Number(suspects.includes(high / unit)),
  ];
  function quantile(share: number): number {
    let left = share * counts.subarray(first, last + 1).reduce((sum, count) => sum + count, 0);
    return sorted[counts.findIndex((count, i) => i >= first && (left -= count) <= 0)]! / unit;
  }
  const gapTo = (suspect: number) => Math.min(...[first, last].map((i) => Math.abs(sorted[i]! / unit - suspect)));
  const placeholders = suspects.filter((suspect) =>
    isPlaceholder(suspect, gapTo(suspect), quantile(0.75) - quantile(0.25), last - first + 1),
  );
  return {
    ...figures,
    placeholders: placeholders.map(String),
    ...(low < 0 && { negatives: countOf((value) => value < 0) }),
  };
}

function textFigures({ codes, forms }: TextColumn): ColumnFigures {
  const { bytes, offsets } = forms.texts;
  const counts = new Uint32Array(forms.count);
  for (let i = 0; i < codes.length; i++) counts[codes[i]!]!++;
  const filled = codes.length - counts[0]!;
  counts[0] = 0;
  const used = counts.map((_, form) => form).filter((form) => counts[form]);
  // Only those that can be among the commonest are sorted. Where most are as rare as each other, the first stand for them.
  const least = used.length > MOST_COUNTED.texts ? counts.toSorted().at(-MOST_COUNTED.texts)! : 0;
  const candidates = [
    ...used.filter((form) => counts[form]! > least),
    ...used.filter((form) => counts[form] === least).subarray(0, MOST_COUNTED.texts),
  ];
  function byBytes(a: number, b: number): number {
    const [lengthA, lengthB] = [offsets[a + 1]! - offsets[a]!, offsets[b + 1]! - offsets[b]!];
    for (let i = 0; i < lengthA && i < lengthB; i++)
      if (bytes[offsets[a]! + i] !== bytes[offsets[b]! + i]) return bytes[offsets[a]! + i]! - bytes[offsets[b]! + i]!;
    return lengthA - lengthB;
  }
  const shortened = (text: string) =>
    text.length > LONGEST_COUNTED ? [...text.slice(0, 2 * LONGEST_COUNTED)].slice(0, LONGEST_COUNTED).join('') : text;
  const commonest = candidates.sort((a, b) => counts[b]! - counts[a]! || byBytes(a, b)).slice(0, MOST_COUNTED.texts);
  return {
    filled,
    distinct: used.length,
    counts: commonest.map((form) => [shortened(forms.textOf(form)), counts[form]!]),
  };
}

/** The last use of a column, since this leaves its numbers sorted. */
export const figuresOf = (column: TypedColumn) =>
  awaitsCast(column) ? undefined : 'codes' in column ? textFigures(column) : numberFigures(column);
