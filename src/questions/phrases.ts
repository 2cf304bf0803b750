import type { Table } from '../catalog/table';
import { STOP_WORDS } from '../search/terms';
import { nameWords, singular } from '../text/words';
import { kindOf } from '../sql/types';
import type { Aggregate, Condition, Grouping, Operator, Term } from './draft';
import { keyOf, type Lexicon, type Ref } from './lexicon';
import { periodsAt, UNITS } from './periods';
import { after, meanings, skipping, type Word } from './words';

/** Each way to read some words from a given place: where it ends, and what it means. */
export type Found<T> = [end: number, meaning: T][];

const ARTICLES = 'the|a|an|all|all of|our|my|their|its';
export const DISTINCT = 'different|distinct|unique';
const AGGREGATES: [string, Aggregate][] = [
  ['total|sum|combined', 'sum'],
  ['average|mean|avg', 'avg'],
  ['median', 'median'],
  ['maximum|max|highest|largest|greatest|biggest|latest', 'max'],
  ['minimum|min|lowest|smallest|earliest', 'min'],
];
export const COMPARISONS: [string, Operator][] = [
  ['over|above|more than|greater than|higher than|larger than|bigger than|exceeding|>', '>'],
  ['under|below|less than|fewer than|lower than|smaller than|<', '<'],
  ['at least|no less than|not less than|>=', '>='],
  ['at most|no more than|not more than|<=', '<='],
  ['|equal to|equals|exactly|=', '='],
  ['not|other than|!=|<>', '<>'],
];
const NEGATIONS = 'not|not in|not from|other than|except|excluding|!=|<>';

/** Adjectives that name their own measure, each with the column's name and whether it means more of it. */
const QUALITIES: [comparative: string, superlative: string, column: string, more: boolean][] = [
  ['older', 'oldest', 'age', true],
  ['younger', 'youngest', 'age', false],
  ['taller', 'tallest', 'height', true],
  ['heavier', 'heaviest', 'weight', true],
  ['lighter', 'lightest', 'weight', false],
  ['cheaper', 'cheapest|least expensive', 'price', false],
  ['more expensive', 'most expensive|dearest', 'price', true],
];

/** "From Leeds" must not filter on a destination just because Leeds occurs only there. */
const DIRECTED =
  /^(from|to|source|origin|dest|destination|departure|arrival|sender|receiver|winner|loser|home|away|billing|shipping|first|last|previous|next)$/;

/** The small pieces of a question: names, values, figures, filters and groups. */
export class Phrases {
  constructor(
    readonly words: Word[],
    readonly lexicon: Lexicon,
  ) {}

  after(at: number, phrases: string): number[] {
    return after(this.words, at, phrases);
  }

  articles(at: number): number[] {
    return skipping(this.words, at, ARTICLES);
  }

  private named<T>(at: number, keys: Map<string, T[]>): Found<T> {
    const found: Found<T> = [];
    for (let end = at + 1; end <= Math.min(at + 7, this.words.length); end++) {
      const span = this.words.slice(at, end);
      if ([span[0]!, span.at(-1)!].some(({ text }) => /^(of|the|s)$/.test(text))) continue;
      const spelled = [
        keyOf(span.flatMap(({ raw }) => (/\p{L}|\d/u.test(raw) ? nameWords(raw) : [raw]))),
        singular(span.map(({ text }) => text).join('')),
      ];
      for (const meaning of new Set(spelled.flatMap((key) => keys.get(key) ?? []))) found.push([end, meaning]);
    }
    return found;
  }

  tables(at: number): Found<Table> {
    const { last, tableKeys } = this.lexicon;
    return [
      ...this.named(at, tableKeys),
      ...(last ? this.after(at, 'those|these|them').map((end): [number, Table] => [end, last]) : []),
    ];
  }

  columns(at: number): Found<Ref> {
    return this.articles(at).flatMap((start) => this.named(start, this.lexicon.columnKeys));
  }

  /** "Older" or "oldest", as the columns that it could be about. */
  qualities(at: number, degree: 0 | 1): Found<{ ref: Ref; more: boolean }> {
    return QUALITIES.flatMap((quality) =>
      this.after(at, quality[degree]).flatMap((end) =>
        (this.lexicon.columnKeys.get(quality[2]) ?? []).map((ref): [number, { ref: Ref; more: boolean }] => [
          end,
          { ref, more: quality[3] },
        ]),
      ),
    );
  }

  private value(at: number): Found<Ref & { values: string[] }> {
    const found: Found<Ref & { values: string[] }> = [];
    for (let end = at + 1; end <= Math.min(at + 8, this.words.length); end++) {
      const span = this.words.slice(at, end);
      const plain = !span.some((word) => word.quoted);
      if (
        plain &&
        (span.every((word) => STOP_WORDS.has(word.text) || word.number !== undefined) ||
          !/[\p{L}\d]/u.test(span[0]!.raw + span.at(-1)!.raw) ||
          span.some(({ raw }) => /^[<>=!%+*]/.test(raw)))
      )
        continue;
      const text = span.map((word) => word.raw).join(' ');
      const exact = this.lexicon.holding(text);
      if (!/^[,/&]$/.test(span[0]!.raw) && !/^[,/&]$/.test(span.at(-1)!.raw))
        for (const held of exact.length || !plain ? exact : this.lexicon.holding(singular(text.toLowerCase())))
          found.push([end, held]);
    }
    return found;
  }

  /** A stored value, or several of one column joined by "or". */
  values(at: number): Found<Ref & { values: string[] }> {
    return this.articles(at)
      .flatMap((start) => this.value(start))
      .flatMap(([end, first]): Found<Ref & { values: string[] }> => [
        [end, first],
        ...this.after(end, 'or|or in|or from')
          .flatMap((next) => this.values(next))
          .filter(([, more]) => more.column === first.column)
          .map(([last, more]): [number, typeof first] => [
            last,
            { ...first, values: [...first.values, ...more.values] },
          ]),
      ]);
  }

  /** Values whose column goes without saying. */
  bareValues(at: number): Found<Condition> {
    return this.values(at)
      .filter(([, { column }]) => !nameWords(column.name).some((word) => DIRECTED.test(word)))
      .map(([end, { values, ...ref }]) => [end, { kind: 'values', ref, values, negated: false }]);
  }

  private numberTests(at: number, ref: Ref): Found<Condition[]> {
    const number = (place: number) => this.words[place]?.number;
    const test = (operator: Operator, place: number): Condition => ({
      kind: 'number',
      ref,
      operator,
      value: number(place)!,
    });
    if (kindOf(ref.column.type) !== 'number') return [];
    return [
      ...meanings(this.words, at, COMPARISONS)
        .filter(([place]) => number(place))
        .map(([place, operator]): [number, Condition[]] => [place + 1, [test(operator, place)]]),
      ...(number(at)
        ? meanings<Operator>(this.words, at + 1, [
            ['or more', '>='],
            ['or less|or fewer', '<='],
          ]).map(([end, operator]): [number, Condition[]] => [end, [test(operator, at)]])
        : []),
      ...this.after(at, 'between')
        .filter((place) => number(place) && this.words[place + 1]?.text === 'and' && number(place + 2))
        .map((place): [number, Condition[]] => [place + 3, [test('>=', place), test('<=', place + 2)]]),
    ];
  }

  /** What can follow a column's name: "is paid", "over 100", "before 2020", "is empty". */
  private tests(from: number, ref: Ref): Found<Condition[]> {
    return this.after(from, '|is|are|was|were|of|as').flatMap((at): Found<Condition[]> => [
      ...this.numberTests(at, ref),
      ...meanings(this.words, at, [
        ['|=|equal to|equals|in|either', false],
        [NEGATIONS, true],
      ]).flatMap(([next, negated]) =>
        this.values(next)
          .filter(([, held]) => held.column === ref.column)
          .map(([end, { values }]): [number, Condition[]] => [end, [{ kind: 'values', ref, values, negated }]]),
      ),
      ...meanings(this.words, at, [
        ['empty|missing|null', false],
        ['not empty|not missing|not null', true],
      ]).map(([end, negated]): [number, Condition[]] => [end, [{ kind: 'empty', ref, negated }]]),
      ...(kindOf(ref.column.type) === 'date'
        ? periodsAt(this.words, at).map(([end, period]): [number, Condition[]] => [
            end,
            [{ kind: 'period', ref, period }],
          ])
        : []),
    ]);
  }

  filters(at: number): Found<Condition[]> {
    const one = ([end, filter]: [number, Condition]): [number, Condition[]] => [end, [filter]];
    const valueThenColumn = this.values(at).flatMap(([next, { values, ...ref }]) =>
      this.after(next, '|as')
        .flatMap((place) => this.columns(place))
        .filter(([, named]) => named.column === ref.column)
        .map(([end]) => one([end, { kind: 'values', ref, values, negated: false }])),
    );
    const numberThenColumn = [1, 2, 3, 4].flatMap((length) =>
      this.columns(at + length)
        .filter(([end]) => end > at + length)
        .flatMap(([end, ref]) =>
          this.numberTests(at, ref)
            .filter(([place]) => place === at + length)
            .map(([, tests]): [number, Condition[]] => [end, tests]),
        ),
    );
    const called = [
      ...this.tables(at).flatMap(([next, table]) =>
        this.bareValues(next).filter(([, filter]) => filter.ref!.table === table),
      ),
      ...this.after(at, 'named|called|titled').flatMap((next) =>
        this.bareValues(next).filter(([, filter]) => /name|title/i.test(filter.ref!.column.name)),
      ),
    ];
    return [
      ...this.columns(at).flatMap(([next, ref]) => this.tests(next, ref)),
      ...valueThenColumn,
      ...numberThenColumn,
      ...[...this.bareValues(at), ...called].map(one),
      ...this.after(at, NEGATIONS)
        .flatMap((next) => this.bareValues(next))
        .map(([end, filter]) => one([end, { ...filter, negated: true } as Condition])),
      ...periodsAt(this.words, at).map(([end, period]) => one([end, { kind: 'period', period }])),
      ...this.qualities(at, 0).flatMap(([next, { ref, more }]) =>
        this.words[next]?.text === 'than' && this.words[next + 1]?.number && kindOf(ref.column.type) === 'number'
          ? [one([next + 2, { kind: 'number', ref, operator: more ? '>' : '<', value: this.words[next + 1]!.number! }])]
          : [],
      ),
    ];
  }

  groups(at: number): Found<Grouping> {
    return after(this.words, at, `|the|${DISTINCT}`).flatMap((start): Found<Grouping> => {
      const unit = UNITS.find((one) => one === this.words[start]?.stem);
      const tables = this.tables(start);
      const columns = this.named(start, this.lexicon.columnKeys).filter(
        ([end, { table }]) => !tables.some(([same, named]) => same === end && named === table),
      );
      const dated = unit
        ? this.after(start + 1, 'of')
            .flatMap((next) => this.columns(next))
            .map(([end, ref]): [number, Grouping] => [end, { kind: 'time', unit, ref }])
        : [];
      return [
        ...columns.map(([end, ref]): [number, Grouping] => [end, { kind: 'column', ref }]),
        ...tables.map(([end, table]): [number, Grouping] => [end, { kind: 'table', table }]),
        ...(unit ? [[start + 1, { kind: 'time', unit }] as [number, Grouping], ...dated] : []),
      ];
    });
  }

  /** "Average price", "minimum and maximum age", "price", "number of different cities". */
  terms(from: number): Found<Term[]> {
    const aggregates = (at: number): Found<Aggregate[]> =>
      this.articles(at)
        .flatMap((start) => meanings(this.words, start, AGGREGATES))
        .flatMap(([end, first]): Found<Aggregate[]> => [
          [end, [first]],
          ...this.after(end, ',|and|, and')
            .flatMap(aggregates)
            .map(([last, more]): [number, Aggregate[]] => [last, [first, ...more]]),
        ]);
    const counted = this.counts(from).flatMap((at) =>
      this.after(at, `|${DISTINCT}`).flatMap((start) =>
        this.columns(start).filter(
          ([end, { column }]) =>
            (start > at || (kindOf(column.type) === 'text' && this.isPlural(end))) &&
            (start > at || !this.tables(start).some(([same]) => same === end)),
        ),
      ),
    );
    return [
      // "Suppliers" means the table of them, not a column of their ids.
      ...this.columns(from)
        .filter(
          ([end, ref]) =>
            kindOf(ref.column.type) !== 'number' ||
            !this.articles(from).some((at) =>
              this.tables(at).some(([same, table]) => same === end && table !== ref.table),
            ),
        )
        .map(([end, ref]): [number, Term[]] => [
          end,
          [
            {
              ref,
              plural:
                this.isPlural(end) &&
                nameWords(ref.column.name).join('') === ref.column.name.toLowerCase().replace(/[\W_]/g, ''),
            },
          ],
        ]),
      ...aggregates(from).flatMap(([at, list]) =>
        this.after(at, '|of')
          .flatMap((next) => this.columns(next))
          .map(([end, ref]): [number, Term[]] => [end, list.map((aggregate) => ({ ref, aggregate }))]),
      ),
      ...counted.map(([end, ref]): [number, Term[]] => [end, [{ ref, aggregate: 'count' }]]),
    ];
  }

  counts(at: number): number[] {
    return [
      ...this.after(at, 'how many|how many of|count'),
      ...this.articles(at).flatMap((start) =>
        this.after(start, 'number of|numbers of|total number of|corresponding number of|count of|total count of'),
      ),
    ];
  }

  isPlural(end: number): boolean {
    return this.words[end - 1]!.text !== this.words[end - 1]!.stem;
  }
}
