import { isWeekday, monthNumber } from './months';

export interface ParsedDate {
  /** The date or timestamp in DuckDB's spelling if the day comes first, and if the month does. At least one is set. */
  day?: string;
  month?: string;
  /** Whether it is written as numbers with the year last, so that the order matters. */
  ordered?: boolean;
  /** The same, if it could start with a year of two digits. */
  yearFirst?: string;
  dotted?: boolean;
  shortYear?: boolean;
  zoned?: boolean;
}

const pad = (value: number, width = 2) => String(value).padStart(width, '0');

/** Two-digit years up to this one are in this century, as in strptime. */
export const LAST_SHORT_YEAR = 68;

function isoDate(yearText: string, month: number | undefined, day: number): string | undefined {
  let year = Number(yearText);
  if (yearText.length === 2) year += year <= LAST_SHORT_YEAR ? 2000 : 1900;
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, leap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][(month ?? 0) - 1];
  return days && year > 0 && day >= 1 && day <= days ? `${pad(year, 4)}-${pad(month!)}-${pad(day)}` : undefined;
}

const CLOCK = /(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?(?:([ap])\.?m\.?)?|\s?([ap])\.?m\.?)/.source;
const TIME = new RegExp(`^${CLOCK}$`, 'i');
/** Hours ahead of UTC. Abbreviations with more than one common meaning, such as IST, are left out. */
const ZONES: Record<string, number> = {
  ...{ PST: -8, PDT: -7, MST: -7, MDT: -6, CST: -6, CDT: -5, EST: -5, EDT: -4, WET: 0, WEST: 1, BST: 1 },
  ...{ CET: 1, CEST: 2, EET: 2, EEST: 3, JST: 9, AEST: 10, AEDT: 11, NZST: 12, NZDT: 13 },
};
const WITH_TIME = new RegExp(
  `^(.*?[\\d日일.])(?:T|,?\\s+(?:at |um |à )?)${CLOCK}\\s?(Z|(?:UTC|GMT)?[+-]\\d\\d(?::?\\d\\d)?|(?:UTC|GMT)(?:[+-]\\d(?::\\d\\d)?)?|${Object.keys(ZONES).join('|')})?$`,
  'i',
);

function clock([hours, minutes = '00', seconds = '00', fraction, half1, half2]: (string | undefined)[]):
  string | undefined {
  const half = (half1 ?? half2)?.toLowerCase();
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return `${pad(hour)}:${minutes}:${seconds}${fraction ? `.${fraction}` : ''}`;
}

/** A time of day. "1:23" alone could be minutes or a score, so it needs seconds, two digits or am/pm. */
export function parseTime(text: string): string | undefined {
  const match = /^\d:\d\d$/.test(text) ? null : TIME.exec(text);
  return match ? clock(match.slice(1)) : undefined;
}

function parseDay(text: string): ParsedDate | undefined {
  const settled = (iso: string | undefined, year = '') =>
    iso ? { day: iso, month: iso, shortYear: year.length === 2 } : undefined;
  let match = /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|[年년] ?(\d\d?)[月월] ?(\d\d?)[日일])$/.exec(text);
  if (match) return settled(isoDate(match[1]!, Number(match[3] ?? match[5]), Number(match[4] ?? match[6])));

  if ((match = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text))) {
    const [, first = '', mark, second = '', year = ''] = match;
    const shortYear = year.length === 2;
    // 1.2.10 is a version and 1-2-10 a code.
    if (shortYear && mark !== '/' && first.length + second.length < 4) return undefined;
    const [day, month] = [isoDate(year, Number(second), Number(first)), isoDate(year, Number(first), Number(second))];
    const yearFirst = shortYear && first.length === 2 ? isoDate(first, Number(second), Number(year)) : undefined;
    return day || month ? { day, month, yearFirst, ordered: true, dotted: mark === '.', shortYear } : undefined;
  }

  const parts = text.replace(/(\d)(st|nd|rd|th|er)\b|\b(de|of)\b/gi, '$1').match(/\d+|\p{L}+/gu) ?? [];
  if (parts.length === 4 && isWeekday(parts[0]!)) parts.shift();
  if (parts.length !== 3 || /[^\p{L}\d\s,./'-]/u.test(text)) return undefined;
  const [a, b, c] = parts as [string, string, string];
  const [year, month, day] = /^\d{4}$/.test(a) ? [a, b, c] : /^\d/.test(a) ? [c, b, a] : [c, a, b];
  if (!/^(\d\d){1,2}$/.test(year) || !/^\d\d?$/.test(day) || /\d/.test(month)) return undefined;
  return settled(isoDate(year, monthNumber(month), Number(day)), year);
}

function inUtc(date: string, time: string, zone: string): string {
  const [, sign, hours = ZONES[zone.toUpperCase()] ?? 0, minutes = '0'] = /([+-])(\d\d?):?(\d\d)?/.exec(zone) ?? [];
  const offset = (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  const moment = new Date(Date.parse(`${date}T${time.slice(0, 8)}Z`) - offset * 60_000);
  return moment.toISOString().slice(0, 19).replace('T', ' ') + time.slice(8);
}

/** Reads a date, with or without a time, in any common spelling. Times with a zone become UTC. */
export function parseDate(text: string): ParsedDate | undefined {
  if (text.length < 6 || text.length > 60 || !/\d\d/.test(text)) return undefined;
  const match = /:|m\.?$/i.test(text) ? WITH_TIME.exec(text) : null;
  if (!match) return parseDay(text);
  const isDayEnd = match[2] === '24' && match.slice(3, 8).every((part) => !part || Number(part) === 0);
  const [date, time, zone] = [parseDay(match[1]!), isDayEnd ? '24:00:00' : clock(match.slice(2, 8)), match[8]];
  if (!date || !time) return undefined;
  const at = (day?: string) => day && (zone || isDayEnd ? inUtc(day, time, zone ?? '') : `${day} ${time}`);
  return { ...date, day: at(date.day), month: at(date.month), yearFirst: at(date.yearFirst), zoned: Boolean(zone) };
}

/** A spreadsheet's day number, with any fraction as the time to the millisecond. */
export function serialDate(serial: number, from1904 = false): string | undefined {
  // The 1900 system counts a 29 February 1900 that never was.
  // Programs that go back further than Excel does count true days.
  const days = from1904 ? serial + 1462 : serial >= 0 && serial < 60 ? serial + 1 : serial;
  if (!(days > -693_594 && days < 2_958_466)) return undefined;
  const iso = new Date(Math.round((days - 25_569) * 86_400_000)).toISOString();
  return iso.replace(/(T00:00:00)?\.000Z$|Z$/, '').replace('T', ' ');
}

/** 20240131, which only a column's name or the user can tell from a number. */
export const compactDate = (text: string) =>
  /^(19|20)\d{6}$/.test(text) ? isoDate(text.slice(0, 4), Number(text.slice(4, 6)), Number(text.slice(6))) : undefined;

/** The same test on eight digits as a number. */
export function isCompactDate(digits: number): boolean {
  const [year, month, day] = [Math.floor(digits / 10_000), Math.floor(digits / 100) % 100, digits % 100];
  return (
    year >= 1900 &&
    year < 2100 &&
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    isoDate(String(year), month, day) !== undefined
  );
}
