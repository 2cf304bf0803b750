import { monthNumber } from './months';

/** A stretch of the calendar that a text names. `month` is the first of its months. A month or a quarter may have no year. */
export interface Period {
  unit: 'year' | 'quarter' | 'month' | 'day';
  year?: number;
  month?: number;
  day?: number;
}

/** A month's name, or a quarter. */
const NAME = String.raw`(?<name>Q[1-4]|\p{L}+\.?)`;

const SPELLINGS = [
  /^(?:FY ?|Y|X)?(?<year>\d{4})(?: \[YR\d{4}\])?$/i,
  /^(?<year>\d{4})[-/M](?<month>\d\d?)(?:-(?<day>\d\d))?$/,
  /^(?<year>(?:19|20)\d\d)\.?(?<month>\d\d)$/,
  /^(?<month>\d\d?)[-/](?<year>\d{4})$/,
  new RegExp(String.raw`^(?<year>\d{4})[ -]?${NAME}$`, 'iu'),
  new RegExp(String.raw`^${NAME}(?:[ '’/-]+(?<year>\d{4}|\d\d))?$`, 'iu'),
];

/** Reads a heading or a cell that is a period and nothing else: 2025, FY2025, 2025-03, 3/2025, Mar 25, Q1 2025, März. */
export function periodOf(text: string): Period | undefined {
  const parts = SPELLINGS.map((spelling) => spelling.exec(text.trim())?.groups).find(Boolean);
  if (!parts) return undefined;
  const { name, month: digits, day, year: written } = parts;
  const year = written ? Number(written) + (written.length === 2 ? 2000 : 0) : undefined;
  if (!name && !digits) return { unit: 'year', year };
  if (name && /^q\d/i.test(name)) return { unit: 'quarter', year, month: Number(name[1]) * 3 - 2 };
  const month = name ? monthNumber(name) : Number(digits);
  if (!month || month > 12) return undefined;
  return day ? { unit: 'day', year, month, day: Number(day) } : { unit: 'month', year, month };
}

const padded = (part: number, digits = 2) => String(part).padStart(digits, '0');

/** As 2025-03-01. */
export const firstDayOf = (year: number, month = 1, day = 1) => `${padded(year, 4)}-${padded(month)}-${padded(day)}`;
