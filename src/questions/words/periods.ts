import { isTypo } from '../../text/typos';
import { date, interval, MONTHS, periodOf } from '../period';
import { TIME_UNITS, type Period, type TimeUnit } from '../reading';
import { after, type Word } from './tokens';

type Found = [end: number, period: Period][];

const ORDINALS = ['first', 'second', 'third', 'fourth'];

const yearAt = (word?: Word) => (word && /^(1[5-9]|2[01])\d\d$/.test(word.text) ? Number(word.text) : undefined);
const monthAt = (word?: Word) =>
  MONTHS.findIndex(
    (name) =>
      word &&
      word.text.length >= 3 &&
      (name === word.text ||
        name.slice(0, 3) === word.text ||
        (name === 'september' && word.text === 'sept') ||
        (name.length > 5 && isTypo(name, word.text))),
  ) + 1;
const dayAt = (word?: Word) => Number(/^([12]\d|3[01]|0?[1-9])(st|nd|rd|th)?$/.exec(word?.text ?? '')?.[1] ?? 0);

function relative(words: Word[], at: number): Found {
  const [first, second, third] = words.slice(at);
  const calendar = TIME_UNITS.slice(0, 5);
  const [unit, counted, count] = [
    calendar.find((one) => one === second?.text),
    calendar.find((one) => one === third?.stem),
    Number(second?.number),
  ];
  const start = `date_trunc('${unit}', current_date)`;
  const thisYear = new Date().getFullYear();
  const years = (back: number) => (unit === 'year' ? { from: thisYear - back, to: thisYear - back + 1 } : undefined);
  const trailing = (length: number, of: TimeUnit) => ({
    label: `the last ${length > 1 ? `${length} ${of}s` : of}`,
    from: `current_date + 1 - ${interval(length, of)}`,
    to: 'current_date + 1',
  });
  if (first?.text === 'today')
    return [[at + 1, { label: 'today', unit: 'day', from: 'current_date', to: 'current_date + 1' }]];
  if (first?.text === 'yesterday')
    return [[at + 1, { label: 'yesterday', unit: 'day', from: 'current_date - 1', to: 'current_date' }]];
  if (unit && /^(this|current)$/.test(first!.text))
    return [
      [at + 2, { label: `this ${unit}`, unit, from: start, to: `${start} + ${interval(1, unit)}`, years: years(0) }],
    ];
  if (!/^(last|past|previous)$/.test(first?.text ?? '')) return [];
  // "The last month" is the past thirty days; "last month" is the calendar's.
  if (unit && (words[at - 1]?.text === 'the' || first!.text === 'past')) return [[at + 2, trailing(1, unit)]];
  if (unit)
    return [
      [at + 2, { label: `last ${unit}`, unit, from: `${start} - ${interval(1, unit)}`, to: start, years: years(1) }],
    ];
  return counted && Number.isInteger(count) && count > 0 ? [[at + 3, trailing(count, counted)]] : [];
}

/** One named stretch. A month or quarter with no year of its own gets each of `years`. */
function stretches(words: Word[], at: number, years: (month: number) => number[]): Found {
  const [first, second] = words.slice(at);
  const dated = (next: number, unit: TimeUnit, month: number, day?: number): Found => {
    const end = after(words, next, 'of|in')[0] ?? next;
    const year = yearAt(words[end]);
    return year
      ? [[end + 1, periodOf(unit, year, month, day)]]
      : years(month).map((one) => [next, periodOf(unit, one, month, day)]);
  };
  const iso = /^(\d{4})-(\d\d)-(\d\d)$/
    .exec(first?.text ?? '')
    ?.slice(1)
    .map(Number) as [number, number, number] | undefined;
  const quarter = Number(/^q([1-4])$/.exec(first?.text ?? '')?.[1] ?? 0);
  const ordinal = second?.text === 'quarter' ? ORDINALS.indexOf(first!.text) + 1 : 0;
  if (first?.text === 'week' && second?.text === 'of')
    return stretches(words, at + 2, years).flatMap(([end, { unit, from = '' }]): Found => {
      const [year, month, day] = from.match(/\d+/g)?.map(Number) ?? [];
      return unit === 'day' && year ? [[end, periodOf('week', year, month, day)]] : [];
    });
  const half =
    Number(/^h([12])$/.exec(first?.text ?? '')?.[1] ?? 0) ||
    (second?.text === 'half' ? ORDINALS.slice(0, 2).indexOf(first?.text ?? '') + 1 : 0);
  if (half)
    return dated(at + (second?.text === 'half' ? 2 : 1), 'month', half * 6).map(([end, last]) => [
      end,
      span(periodOf('month', Number(last.label.slice(-4)), half * 6 - 5), last),
    ]);
  if (iso) return date(...iso).includes(first!.text) ? [[at + 1, periodOf('day', ...iso)]] : [];
  if (yearAt(first)) return [[at + 1, periodOf('year', yearAt(first)!)]];
  if (quarter || ordinal) return dated(at + (quarter ? 1 : 2), 'quarter', (quarter || ordinal) * 3);
  if (dayAt(first) && monthAt(second)) return dated(at + 2, 'day', monthAt(second), dayAt(first));
  if (
    dayAt(first) &&
    second?.text === 'of' &&
    monthAt(words[at + 2]) &&
    !/^(top|bottom|first|last)$/.test(words[at - 1]?.text ?? '')
  )
    return dated(at + 3, 'day', monthAt(words[at + 2]), dayAt(first));
  if (monthAt(first) && dayAt(second)) return dated(at + 2, 'day', monthAt(first), dayAt(second));
  return monthAt(first) ? dated(at + 1, 'month', monthAt(first)) : relative(words, at);
}

const span = (first: Period, last: Period): Period => ({
  label: `from ${first.label} to ${last.label}`,
  from: first.from,
  to: last.to,
  years: first.years && last.years && { from: first.years.from, to: last.years.to },
  ends: [first, last],
});

/** Two days that share a month's name: "1 to 15 August", "August 1 to 15". */
function daysOfOneMonth(words: Word[], at: number, joints: string, years: (month: number) => number[]): Found {
  const leads = monthAt(words[at]) > 0;
  const first = leads ? at + 1 : at;
  return after(words, first + 1, joints)
    .flatMap((next) => after(words, next, '|the'))
    .flatMap((last): Found => {
      const [from, to] = [dayAt(words[first]), dayAt(words[last])];
      const name = leads ? at : (after(words, last + 1, 'of')[0] ?? last + 1);
      const [month, end] = [monthAt(words[name]), Math.max(name, last) + 1];
      if (!from || from >= to || !month) return [];
      const stated = yearAt(words[end]);
      return (stated ? [stated] : years(month)).map((year) => [
        stated ? end + 1 : end,
        span(periodOf('day', year, month, from), periodOf('day', year, month, to)),
      ]);
    });
}

const BOUNDS: [phrases: string, word: string, edge: 'from' | 'to', of: 'from' | 'to'][] = [
  ['before|earlier than|prior to', 'before', 'to', 'from'],
  ['after|later than', 'after', 'from', 'to'],
  ['since|in or after|on or after|starting', 'since', 'from', 'from'],
  ['in or before|on or before|up to|until|through', 'up to', 'to', 'to'],
];

/** Every period that starts at this word. `yearsWith` gives the years in which the data has a month. */
export function periodsAt(words: Word[], at: number, yearsWith: (month: number) => number[]): Found {
  // A year that the question names elsewhere is the year of its months too.
  const stated = [...new Set(words.flatMap((word) => yearAt(word) ?? []))];
  const yearsOf = (month: number) => (stated.length === 1 ? stated : yearsWith(month));
  const joint = words[at]?.text === 'between' ? 'and|to' : 'to|through|until|-';
  const named = (from: number) =>
    after(words, from, /^(by|per|each|every)$/.test(words[from - 1]?.text ?? '') ? '' : '|the|year|the year').flatMap(
      (start) => stretches(words, start, yearsOf),
    );
  const bounded = BOUNDS.flatMap(([phrases, word, edge, of]) =>
    after(words, at, phrases)
      .flatMap(named)
      // "Since June" is since the last one.
      .filter(([end], i, all) => word !== 'since' || all.findIndex(([other]) => other === end) === i)
      .map(([end, period]): Found[0] => [
        end,
        { label: `${word} ${period.label}`, [edge]: period[of], years: period.years && { [edge]: period.years[of] } },
      ]),
  );
  const ranges = after(words, at, 'between|from|')
    .flatMap(named)
    .flatMap(([middle, first]): Found => {
      const open = after(words, middle, 'to now|to date|onwards|onward|or later|to today');
      if (open.length)
        return [
          [
            open[0]!,
            { label: `since ${first.label}`, from: first.from, years: first.years && { from: first.years.from } },
          ],
        ];
      return after(words, middle, joint)
        .flatMap(named)
        .flatMap(([end, last]): Found =>
          first.from!.startsWith('DATE') && first.from! >= last.to! ? [] : [[end, span(first, last)]],
        );
    });
  // The hyphen of "1-15 August" is no word.
  const days = after(words, at, 'between|between the|from|from the|').flatMap((start) =>
    daysOfOneMonth(words, start, `${joint}|`, yearsOf),
  );
  return [...named(at), ...bounded, ...ranges, ...days];
}
