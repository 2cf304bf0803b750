import { monthNumber } from '../formats/values/months';
import type { Operator, Period, Unit } from './draft';
import { after, meanings, type Word } from './words';

export const UNITS: Unit[] = ['day', 'week', 'month', 'quarter', 'year'];

const date = (year: number, month = 1, day = 1) =>
  `DATE '${new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10)}'`;
const yearAt = (word: Word | undefined) =>
  word && /^(1[5-9]|2[01])\d\d$/.test(word.text) ? Number(word.text) : undefined;
const interval = (count: number, unit: Unit) =>
  unit === 'quarter' ? `INTERVAL ${3 * count} MONTH` : `INTERVAL ${count} ${unit.toUpperCase()}`;

/** A named stretch: a year, a month or quarter of one, a day, or this or last unit. */
function stretches(words: Word[], at: number): [number, Period][] {
  const [first, second, third] = words.slice(at);
  if (!first) return [];
  const found: [number, Period][] = [];
  const add = (length: number, from: string, to: string, years?: number[]) =>
    found.push([
      at + length,
      {
        words: words
          .slice(at, at + length)
          .map((word) => word.raw)
          .join(' '),
        from,
        to,
        years: years && { operator: '=', values: years },
      },
    ]);
  const [year, laterYear] = [yearAt(first), yearAt(second)];
  const [month, quarter] = [monthNumber(first.text), Number(/^q([1-4])$/.exec(first.text)?.[1])];
  const day = /^(\d{4})-(\d\d)-(\d\d)$/.exec(first.text)?.slice(1).map(Number) as [number, number, number] | undefined;
  const unit = UNITS.find((one) => one === second?.text);
  const count = Number(second?.number);
  const counted = UNITS.find((one) => one === third?.stem);

  if (year) add(1, date(year), date(year + 1), [year]);
  if (year && second?.text === 'or' && yearAt(third))
    found.push([
      at + 3,
      { words: `${year} or ${third!.text}`, years: { operator: '=', values: [year, yearAt(third)!] } },
    ]);
  if (month && laterYear) add(2, date(laterYear, month), date(laterYear, month + 1));
  if (quarter && laterYear) add(2, date(laterYear, quarter * 3 - 2), date(laterYear, quarter * 3 + 1));
  if (day && date(...day).includes(first.text)) add(1, date(...day), date(day[0], day[1], day[2] + 1));
  if (first.text === 'today') add(1, 'current_date', 'current_date + 1');
  if (first.text === 'yesterday') add(1, 'current_date - 1', 'current_date');
  const start = `date_trunc('${unit}', current_date)`;
  if (unit && first.text === 'this') add(2, start, `${start} + ${interval(1, unit)}`);
  // "The last month" may mean the past thirty days; "last month" is the calendar's.
  if (unit && first.text === 'last' && words[at - 1]?.text !== 'the') add(2, `${start} - ${interval(1, unit)}`, start);
  if (counted && Number.isInteger(count) && count > 0 && /^(last|past)$/.test(first.text))
    add(3, `current_date + 1 - ${interval(count, counted)}`, 'current_date + 1');
  return found;
}

const BOUNDS: [string, Operator][] = [
  ['before|earlier than', '<'],
  ['after|later than', '>'],
  ['since|in or after|on or after', '>='],
  ['in or before|on or before|up to', '<='],
];

/** Every period that starts at this word. */
export function periodsAt(words: Word[], at: number): [number, Period][] {
  const named = (from: number) => after(words, from, '|the|year|the year').flatMap((start) => stretches(words, start));
  const bounded = meanings(words, at, BOUNDS).flatMap(([next, operator]) =>
    named(next).flatMap(([end, { words: said, from, to, years }]): [number, Period][] => {
      const edge = { '<': { to: from }, '>': { from: to }, '>=': { from }, '<=': { to } }[operator as '<'];
      const lead = words
        .slice(at, next)
        .map((word) => word.text)
        .join(' ');
      return from ? [[end, { words: `${lead} ${said}`, ...edge, years: years && { ...years, operator } }]] : [];
    }),
  );
  const ranges = after(words, at, 'between|from')
    .flatMap(named)
    .flatMap(([middle, first]) =>
      after(words, middle, 'and|to')
        .flatMap(named)
        .flatMap(([end, last]): [number, Period][] =>
          first.from && last.to
            ? [[end, { words: `between ${first.words} and ${last.words}`, from: first.from, to: last.to }]]
            : [],
        ),
    );
  const within = after(words, at, '|in|on|during|for|over')
    .flatMap(named)
    .map(([end, period]): [number, Period] => {
      const lead = /^(this|last \D|today|yesterday)/i.test(period.words)
        ? ''
        : /^(last|past)/i.test(period.words)
          ? 'in the '
          : /^\d{4}-/.test(period.words)
            ? 'on '
            : 'in ';
      return [end, { ...period, words: lead + period.words }];
    });
  return [...within, ...bounded, ...ranges];
}
