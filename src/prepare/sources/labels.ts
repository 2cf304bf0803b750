import type { Days, Source } from '../../catalog/records/sources';
import { monthNumber } from '../../formats/values/months';
import { quoteText } from '../../sql/quote';

const stemOf = (fileName: string) => fileName.replace(/(\.[a-z][a-z\d]{0,6}){1,2}$/i, '') || fileName;

/** Gives each source the name that its rows will carry: its file's, or its sheet's where a file gives several. */
export function labelled<T extends Source>(sources: T[]): (T & { label: string })[] {
  const taken = new Set(sources.flatMap(({ label }) => label ?? []));
  return sources.map((source) => {
    if (source.label) return { ...source, label: source.label };
    const isAlone = sources.filter(({ fileId }) => fileId === source.fileId).length === 1;
    const wanted = stemOf((!isAlone && source.part.replace(/\|$/, '')) || source.fileName);
    let label = wanted;
    for (let n = 2; taken.has(label); n++) label = `${wanted} (${n})`;
    taken.add(label);
    return { ...source, label };
  });
}

interface NamedPeriod {
  year?: number;
  quarter?: number;
  month?: number;
  day?: number;
}

const YEAR = '((?:19|20)\\d\\d)';
const MONTH = '(0[1-9]|1[0-2])';
const YEAR_FIRST = new RegExp(`(?<!\\d)${YEAR}[-_. ]?${MONTH}(?:[-_. ]?(0[1-9]|[12]\\d|3[01]))?(?!\\d)`);
const MONTH_FIRST = new RegExp(`(?<!\\d|\\d[-_. ])${MONTH}[-_. ]${YEAR}(?!\\d)`);
const ANY_YEAR = new RegExp(`(?<!\\d)${YEAR}(?!\\d)`);

function periodIn(name: string): NamedPeriod {
  const [, year, month, day] = YEAR_FIRST.exec(name) ?? [];
  if (year) return { year: Number(year), month: Number(month), day: day ? Number(day) : undefined };
  const words = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').match(/\p{L}+/gu) ?? [];
  const [named, another] = new Set(words.flatMap((word) => monthNumber(word) ?? []));
  return {
    year: Number(ANY_YEAR.exec(name)?.[1]) || undefined,
    quarter: Number(/(?<!\p{L})q([1-4])(?!\d)/iu.exec(name)?.[1]) || undefined,
    month: another ? undefined : (named ?? (Number(MONTH_FIRST.exec(name)?.[1]) || undefined)),
  };
}

/** The period that each source is named for, as a column. */
export interface NamedPeriods {
  unit: 'date' | 'month' | 'quarter' | 'year';
  /** For each source, its SQL value, its place in time and, if a year is named, its days. */
  all: ({ value: string; order: number; days?: Days } | undefined)[];
}

const dayOf = (year: number, month: number, day: number) =>
  new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10);

/** Finds the finest period that most sources are named for. */
export function namedPeriods(sources: (Source & { label: string })[]): NamedPeriods | undefined {
  const periods = sources.map(({ label, fileName }) => {
    const own = periodIn(label);
    return { ...own, year: own.year ?? periodIn(fileName).year };
  });
  const mostHave = (part: keyof NamedPeriod) => periods.filter((one) => one[part]).length > periods.length / 2;
  const part = (['day', 'month', 'quarter', 'year'] as const).find(mostHave);
  if (!part) return undefined;
  const hasYears = periods.every((one) => !one[part] || one.year);
  const all = periods.map(({ year, ...period }) => {
    if (part === 'year') return year ? { value: String(year), order: year, days: yearDays(year) } : undefined;
    const month = part === 'quarter' ? period.quarter && period.quarter * 3 - 2 : period[part] && period.month;
    if (!month) return undefined;
    if (!year || !hasYears) {
      const name = new Date(2000, month - 1).toLocaleString('en', { month: 'long' });
      return { value: quoteText(part === 'quarter' ? `Q${period.quarter}` : name), order: month };
    }
    const from = dayOf(year, month, (part === 'day' && period.day) || 1);
    const to = part === 'day' ? from : dayOf(year, month + (part === 'quarter' ? 3 : 1), 0);
    return { value: `DATE '${from}'`, order: Date.parse(from), days: { from, to } };
  });
  return { unit: part === 'day' ? 'date' : part, all };
}

const yearDays = (year: number): Days => ({ from: dayOf(year, 1, 1), to: dayOf(year, 12, 31) });
