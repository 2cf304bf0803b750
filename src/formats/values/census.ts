import { compactDate, parseDate, parseTime, type ParsedDate } from './dates';
import { parseNumber, type ParsedNumber } from './numbers';
import { isMarker, isSheetError, parseBoolean, textOf, type Value } from './value';

export type Interpretation =
  | { kind: 'number'; number: ParsedNumber }
  | { kind: 'date'; date: ParsedDate }
  | { kind: 'time' | 'duration' | 'boolean'; text: string }
  | { kind: 'blank' | 'marker' | 'text' };

/** Marks of direction and of no width, which come along when a date or a number is copied from a screen. */
const INVISIBLE = /[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
const ELAPSED = /^(-?\d{1,5}:[0-5]\d:[0-5]\d(\.\d{1,6})?|24:00)$/;

/** A figure with the letters by which a statistics office marks it as provisional, estimated and so on. */
export function flaggedNumber(text: string): { number: ParsedNumber; flag: string } | undefined {
  const [, digits = '', flag] = /^([-\d][\d.,]*) ([bcdefnprsuz]{1,3})$/.exec(text) ?? [];
  const number = flag && parseNumber(digits);
  return number ? { number, flag } : undefined;
}

/** What one cell could be, before its column is known. */
export function readingOf(value: Value | undefined): Interpretation {
  const text = textOf(value).replace(INVISIBLE, '').trim();
  if (!text) return { kind: 'blank' };
  if (typeof value === 'object') {
    if (value.kind === 'number') {
      const exact = parseNumber(text)?.['.'] ?? text;
      return { kind: 'number', number: { '.': exact, ',': exact, currency: value.currency, side: value.side } };
    }
    if (value.kind === 'date') return { kind: 'date', date: { day: text, month: text } };
    return { kind: value.kind, text };
  }
  if (/^\d{4}-\d\d-/.test(text)) {
    const date = parseDate(text);
    if (date) return { kind: 'date', date };
  }
  const number = parseNumber(text);
  if (number) return { kind: 'number', number };
  if (isMarker(text) || isSheetError(text)) return { kind: 'marker' };
  const date = parseDate(text);
  if (date) return { kind: 'date', date };
  const time = parseTime(text);
  if (time) return { kind: 'time', text: time };
  if (ELAPSED.test(text)) return { kind: 'duration', text };
  const boolean = parseBoolean(text);
  return boolean ? { kind: 'boolean', text: boolean } : { kind: 'text' };
}

/** The size of a column's numbers under one decimal mark. */
export class Extent {
  whole = 0;
  scale = 0;
  significant = 0;
  /** Values that can be read under this mark alone. */
  only = 0;
  huge = false;

  add(exact: string): void {
    if (/[eIN]/.test(exact)) return void (this.huge = true);
    const point = exact.indexOf('.');
    const whole = (point < 0 ? exact.length : point) - (exact[0] === '-' ? 1 : 0);
    const scale = point < 0 ? 0 : exact.length - point - 1;
    if (whole > this.whole) this.whole = whole;
    if (scale > this.scale) this.scale = scale;
    if (whole + scale > 17)
      this.significant = Math.max(this.significant, exact.replace(/\D/g, '').replace(/^0+|0+$/g, '').length);
  }
}

/** Everything about a column's values that its type depends on. */
export class Census {
  readonly counts = { number: 0, date: 0, time: 0, duration: 0, boolean: 0, text: 0, marker: 0, blank: 0 };
  readonly extents = { '.': new Extent(), ',': new Extent() };
  readonly currencies = new Set<string>();
  readonly markers = new Set<string>();
  readonly textExamples: string[] = [];
  readonly dates = {
    day: 0,
    month: 0,
    dotted: 0,
    timed: 0,
    shortYear: false,
    lastCentury: false,
    zoned: false,
    nanoseconds: false,
  };
  /** The years of its dates such as 25/12/19, with the year last and with it first. */
  readonly shortYears = { last: new Set<number>(), first: new Set<number>(), neverFirst: false };
  readonly flagged = { count: 0, flags: new Set<string>() };
  /** Whole numbers written as bare digits, which may be codes. */
  readonly bare = { count: 0, shortest: Infinity, longest: 0, leadingZero: false, phones: 0, dates: 0, serials: 0 };
  readonly sides = { Dr: 0, Cr: 0 };
  /** Numbers written with K, M or B: the letters, and whether any is plainly an amount, as 1.2M is and 12B is not. */
  readonly scaled = { count: 0, suffixes: new Set<string>(), isPlain: false };
  /** Spellings that a code would have: 12E3, and 1.10 among 1.1 and 1.9. */
  readonly codeLike = { exponent: false, oddExponent: false, shortDotted: false, zeroDotted: false, others: false };
  /** Whether a format marks its cells as money, and how many it marks as percentages. */
  money = false;
  statedPercents = 0;
  percents = 0;
  zeros = 0;
  withUnits = 0;
  statedText = false;
  /** Whether the file declares the column to hold numbers or dates, whatever is in it. */
  declared = false;
  /** A value that is a different number under each decimal mark, and one that is a different date in each order. */
  ambiguousNumber?: string;
  ambiguousDate?: string;
  private textsMet = 0;

  /** `thorough` keeps counting in a column that is plainly text, for when the user insists on a type. */
  constructor(private readonly thorough = false) {}

  get filled(): number {
    const { number, date, time, duration, boolean, text } = this.counts;
    return number + date + time + duration + boolean + text;
  }

  /** Whether so many different texts have been met that the rest need no reading. */
  get isPlainlyText(): boolean {
    const { text, number, date } = this.counts;
    return this.textsMet > 5000 && text > number + date && !this.thorough;
  }

  /** Counts its flagged figures as numbers. */
  acceptFlags(): void {
    this.counts.number += this.flagged.count;
    this.counts.text -= this.flagged.count;
  }

  /** Counts a value that stands for `times` cells. */
  add(value: Value | undefined, times = 1): void {
    const { counts } = this;
    const text = textOf(value);
    const reading = readingOf(this.thorough && typeof value === 'object' && value.kind === 'text' ? text : value);
    counts[reading.kind] += times;
    if (reading.kind === 'number') this.addNumber(reading.number, value!, times);
    else if (reading.kind === 'date') this.addDate(reading.date, text, times);
    else if (reading.kind === 'marker') this.markers.add(text);
    else if (reading.kind === 'text') {
      this.textsMet++;
      const flagged = typeof value === 'string' ? flaggedNumber(text) : undefined;
      if (flagged) {
        this.flagged.count += times;
        this.flagged.flags.add(flagged.flag);
        this.addNumber(flagged.number, text, times);
      }
      if (this.textExamples.length < 3 && !this.textExamples.includes(text)) this.textExamples.push(text);
      if (typeof value === 'object') this.statedText = true;
      else if (/^[-+]?\d[\d.,]* ?[\p{L}°²³/]{1,5}$/u.test(text) && /[ .,]|\d[a-z]{1,2}$/.test(text))
        this.withUnits += times;
    }
  }

  private addNumber(number: ParsedNumber, value: Value, times: number): void {
    const text = textOf(value);
    const { '.': point, ',': comma } = number;
    if (point) this.extents['.'].add(point);
    if (comma) this.extents[','].add(comma);
    if (!point || !comma) this.extents[point ? '.' : ','].only += times;
    else if (point !== comma) this.ambiguousNumber ??= text;
    if (number.currency) this.currencies.add(number.currency);
    if (number.side) this.sides[number.side] += times;
    if (typeof value === 'object') {
      this.money ||= Boolean(value.money);
      this.statedPercents += value.percent ? times : 0;
    } else if (!number.bare) this.addSpelling(number, text, times);
    if (number.percent) this.percents += times;
    else if (text === '0') this.zeros += times;
    if (point?.length === 5 && Number(point) > 25_000 && Number(point) < 55_000) this.bare.serials += times;
    if (!number.bare || text[0] === '-') return;
    const { bare } = this;
    bare.count += times;
    bare.shortest = Math.min(bare.shortest, text.length);
    bare.longest = Math.max(bare.longest, text.length);
    if (text[0] === '0' && text.length > 1) bare.leadingZero = true;
    if (text[0] === '+' && text.length > 7) bare.phones += times;
    if (text.length === 8 && compactDate(text)) bare.dates += times;
  }

  private addSpelling({ suffix, currency }: ParsedNumber, text: string, times: number): void {
    const { scaled, codeLike } = this;
    if (suffix) {
      scaled.count += times;
      scaled.suffixes.add(suffix);
      scaled.isPlain ||= Boolean(currency) || /\d[.,]\d/.test(text);
    } else if (/^\d+e\d+$/i.test(text)) codeLike[/^[1-9]e/i.test(text) ? 'exponent' : 'oddExponent'] = true;
    else if (/^\d\d?\.\d$/.test(text)) codeLike.shortDotted = true;
    else if (/^\d\d?\.[1-9]0$/.test(text)) codeLike.zeroDotted = true;
    else if (!/^\d\d?\.[1-9]\d$/.test(text)) codeLike.others = true;
  }

  private addDate({ day, month, yearFirst, dotted, shortYear, zoned }: ParsedDate, text: string, times: number): void {
    const { dates, shortYears } = this;
    if (yearFirst) {
      shortYears.first.add(parseInt(yearFirst));
      shortYears.last.add(parseInt(day ?? month ?? ''));
    } else shortYears.neverFirst = true;
    if (!day || !month) dates[day ? 'day' : 'month'] += times;
    else if (day !== month) this.ambiguousDate ??= text;
    const { length } = (day ?? month)!;
    if (length > 10) dates.timed += times;
    if (length > 26 && !/^0+$/.test((day ?? month)!.slice(26))) dates.nanoseconds = true;
    if (dotted) dates.dotted += times;
    dates.shortYear ||= Boolean(shortYear);
    dates.lastCentury ||= Boolean(shortYear) && (day ?? month)! < '2000';
    dates.zoned ||= Boolean(zoned);
  }
}
