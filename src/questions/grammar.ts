import type { Table } from '../catalog/table';
import { EMPTY, type Draft, type Condition, type Term, type Unit } from './draft';
import type { Lexicon } from './lexicon';
import { COMPARISONS, DISTINCT, Phrases, type Found } from './phrases';
import { meanings, skipping, type Word } from './words';

const OPENERS =
  'please|can you|could you|what is|what are|what was|what were|what s|show|show me|list|give|give me|find|return|tell me|display|get|compute|calculate|who is|who are|i want|,|all the information about|all information about|all details of';
const FILLERS =
  'are there|were there|is there|there are|do we have|did we have|we have|exist|are listed|in total|overall|altogether|in the database|in the data|on record|please|,|for each';
const BEFORE_FILTER =
  'with|whose|where|that|which|who|have|has|had|having|is|are|was|were|in|from|for|of|at|on|only|and|but|the|a|an';
const EACH =
  'for each|in each|of each|from each|with each|at each|for every|in every|for the different|for different|across the different';
const BY = 'by|per|grouped by|broken down by|split by';
const EXTREMES: [string, boolean][] = [
  ['highest|largest|greatest|biggest|maximum|most|latest', true],
  ['lowest|smallest|minimum|least|fewest|earliest', false],
];
const DIRECTIONS: [string, boolean][] = [
  [
    'ascending|increasing|asc|alphabetical|alphabetic|alphabetically|lowest first|smallest first|from low to high|from lowest to highest|ascending alphabetical',
    false,
  ],
  [
    'descending|decreasing|desc|reverse alphabetical|highest first|largest first|from high to low|from highest to lowest|descending alphabetical',
    true,
  ],
];
const PERIODIC: [string, Unit][] = [
  ['daily', 'day'],
  ['weekly', 'week'],
  ['monthly', 'month'],
  ['quarterly', 'quarter'],
  ['yearly|annual', 'year'],
];
/** A question with more readings than this is beyond the grammar. */
const MOST_STEPS = 30_000;

type Step = [at: number, draft: Draft];

const filtered = (draft: Draft, filters: Condition[]): Draft => ({ ...draft, filters: [...draft.filters, ...filters] });

/** The shapes of whole questions. Every reading must use every word. */
class Grammar extends Phrases {
  private wholeNumber(at: number): number | undefined {
    return /^[1-9]\d*$/.test(this.words[at]?.number ?? '') ? Number(this.words[at]!.number) : undefined;
  }

  /** A table, with any values that stand before it as adjectives: "paid orders". */
  private things(from: number): Found<{ table: Table; filters: Condition[] }> {
    return this.articles(from).flatMap((at) => [
      ...this.tables(at).map(([end, table]): [number, { table: Table; filters: Condition[] }] => [
        end,
        { table, filters: [] },
      ]),
      ...(this.articles(at).length > 1 ? [] : this.bareValues(at)).flatMap(([next, filter]) =>
        this.tables(next).map(([end, table]): [number, { table: Table; filters: Condition[] }] => [
          end,
          { table, filters: [filter] },
        ]),
      ),
    ]);
  }

  /** What to rank by: a column, a figure, or how many rows of a table. */
  private measures(at: number): Found<{ term: Term; filters: Condition[] }> {
    const counted = [at, ...this.counts(at)].flatMap((start) => this.things(start));
    return [
      ...this.terms(at)
        .filter(([, terms]) => terms.length === 1)
        .map(([end, [term]]): [number, { term: Term; filters: Condition[] }] => [end, { term: term!, filters: [] }]),
      ...counted.map(([end, { table, filters }]): [number, { term: Term; filters: Condition[] }] => [
        end,
        { term: { aggregate: 'count', rowsOf: table }, filters },
      ]),
    ];
  }

  /** "Top 5", "the 3": how many rows are wanted, and from which end. */
  private sizes(from: number): Found<{ limit?: number; descending?: boolean }> {
    return this.articles(from).flatMap((at): Found<{ limit?: number; descending?: boolean }> => [
      [at, {}],
      ...(this.wholeNumber(at) ? [[at + 1, { limit: this.wholeNumber(at) }] as Found<{ limit?: number }>[0]] : []),
      ...meanings(this.words, at, [
        ['top', true],
        ['bottom', false],
      ]).flatMap(([next, descending]): Found<{ limit: number; descending: boolean }> =>
        this.wholeNumber(next) ? [[next + 1, { limit: this.wholeNumber(next)!, descending }]] : [],
      ),
    ]);
  }

  /** The table that a question is about: "orders", "the top 5 customers", "the oldest player". */
  private subjects(from: number, draft: Draft): Step[] {
    return this.sizes(from).flatMap(([at, { limit, descending }]) => {
      const plain = this.things(at).map(([end, { table, filters }]): Step => {
        const one = !limit && !this.isPlural(end) && table !== this.lexicon.last;
        return [
          end,
          {
            ...filtered(draft, filters),
            entity: table,
            limit,
            single: one,
            order: descending === undefined ? undefined : { descending },
          },
        ];
      });
      const ranked = this.qualities(at, 1).flatMap(([next, { ref, more }]) =>
        this.things(next)
          .filter(([end]) => limit ?? !this.isPlural(end))
          .map(([end, { table, filters }]): Step => [
            end,
            {
              ...filtered(draft, filters),
              entity: table,
              limit: limit ?? 1,
              order: { term: { ref }, descending: more },
            },
          ]),
      );
      return [...plain, ...(descending === false ? [] : ranked)];
    });
  }

  /** A list of columns and figures, then perhaps the table that they belong to. */
  private outputs(from: number, draft: Draft): Step[] {
    const marked = draft.outputs.length ? [] : this.articles(from).flatMap((at) => this.after(at, `${DISTINCT}|each`));
    const terms = [from, ...marked].flatMap((at) =>
      this.terms(at).map(([end, added]): Step => [
        end,
        { ...draft, distinct: draft.distinct ?? (at > from || undefined), outputs: [...draft.outputs, ...added] },
      ]),
    );
    const counts = this.counts(from)
      .flatMap((at) => this.things(at))
      .map(([end, { table, filters }]): Step => [
        end,
        { ...filtered(draft, filters), outputs: [...draft.outputs, { aggregate: 'count', rowsOf: table }] },
      ]);
    return [...terms, ...counts].flatMap(([at, next]): Step[] => [
      [at, next],
      ...(next.entity
        ? []
        : this.after(at, 'of|for|in|from|across|among|of each|for each|of every|for every').flatMap((start) =>
            this.subjects(start, next),
          )),
      ...(next.outputs.length < 7
        ? this.after(at, ',|and|, and|as well as').flatMap((start) => this.outputs(start, next))
        : []),
    ]);
  }

  private cores(from: number, draft: Draft): Step[] {
    // "Top 5 regions by revenue" and "which region has the most orders" rank the values of a column.
    const ranked = [
      ...this.sizes(from).filter(([, size]) => size.limit),
      ...this.after(from, 'which|what').map((at): [number, object] => [at, {}]),
      ...this.after(from, 'the').map((at): [number, object] => [at, {}]),
    ].flatMap(([at, { limit, descending }]: [number, { limit?: number; descending?: boolean }]) =>
      this.columns(at)
        .filter(([end]) => !this.tables(at).some(([same]) => same === end))
        .map(([end, ref]): Step => [
          end,
          {
            ...draft,
            outputs: [{ ref }],
            ranks: true,
            limit,
            single: !limit && !this.isPlural(end),
            order: descending === undefined ? undefined : { descending },
          },
        ]),
    );
    const commonest = this.articles(from)
      .flatMap((at) =>
        meanings(this.words, at, [
          ['most common|most frequent', true],
          ['least common|least frequent', false],
        ]),
      )
      .flatMap(([at, descending]) =>
        this.columns(at)
          .filter(([end]) => !this.isPlural(end))
          .flatMap(([end, ref]): Step[] => {
            const next: Draft = {
              ...draft,
              outputs: [{ ref }],
              ranks: true,
              single: true,
              limit: 1,
              order: { term: { aggregate: 'count', rowsOf: ref.table }, descending },
            };
            return [
              [end, next],
              ...this.after(end, 'of|for|among')
                .flatMap((start) => this.things(start))
                .filter(([, { table }]) => table === ref.table)
                .map(([last, { filters }]): Step => [last, filtered(next, filters)]),
            ];
          }),
      );
    return [
      ...this.outputs(from, draft),
      ...this.after(from, '|which|what|which of').flatMap((at) => this.subjects(at, draft)),
      ...ranked,
      ...commonest,
    ];
  }

  private orders(from: number, draft: Draft): Step[] {
    const directions = (at: number) =>
      this.after(at, '|in|, in|,')
        .flatMap((start) => meanings(this.words, start, DIRECTIONS))
        .flatMap(([next, descending]) => this.after(next, '|order').map((end): [number, boolean] => [end, descending]));
    const by = (at: number, descending: boolean | undefined): Step[] =>
      this.measures(at).flatMap(([next, { term, filters }]) =>
        (descending === undefined
          ? [[next, false] as [number, boolean], ...directions(next)]
          : [[next, descending] as [number, boolean]]
        ).map(([end, chosen]): Step => [end, { ...filtered(draft, filters), order: { term, descending: chosen } }]),
      );
    if (draft.order)
      return draft.order.term ? [] : this.after(from, 'by').flatMap((at) => by(at, draft.order!.descending));
    const extremes =
      draft.limit || draft.single
        ? this.after(from, 'with|has|have|had|that has|that have|who has|which has|having')
            .flatMap((at) => this.after(at, '|the'))
            .flatMap((at) => meanings(this.words, at, EXTREMES))
        : [];
    const verbs = this.after(from, '|ordered|sorted|sort|order|sort them|sort those|and sort|and sort them');
    return [
      ...verbs
        .filter((at) => at > from)
        .flatMap((at) => this.after(at, 'by'))
        .flatMap((at) => by(at, undefined)),
      ...verbs
        .filter((at) => at > from)
        .flatMap((at) => this.after(at, 'by'))
        .flatMap((at) => meanings(this.words, at, DIRECTIONS))
        .flatMap(([at, descending]) => by(at, descending)),
      ...this.after(from, 'in order of|in the order of').flatMap((at) => by(at, undefined)),
      ...verbs
        .flatMap(directions)
        .flatMap(([at, descending]): Step[] => [
          ...this.after(at, 'of|by').flatMap((next) => by(next, descending)),
          ...(draft.outputs.length === 1
            ? [[at, { ...draft, order: { term: draft.outputs[0], descending } }] as Step]
            : []),
        ]),
      ...extremes
        .flatMap(([at, descending]) => by(at, descending))
        .map(([end, next]): Step => [end, { ...next, limit: draft.limit ?? 1 }]),
    ];
  }

  private grouped(from: number, draft: Draft, lead = `${EACH}|${BY}`): Step[] {
    return this.after(from, lead)
      .flatMap((at) => this.groups(at))
      .flatMap(([end, group]): Step[] => {
        const next = {
          ...draft,
          groups: [...draft.groups, group],
          breakdown: draft.breakdown ?? this.after(from, BY).length > 0,
        };
        return [[end, next], ...(next.groups.length < 3 ? this.grouped(end, next, 'and|and by') : [])];
      });
  }

  /** "With at least 3 orders". An upper bound would also have to find those with none, so it is not read. */
  private thresholds(from: number, draft: Draft): Step[] {
    const starts = this.after(from, 'with|have|has|that have|that has|who have|which have|having');
    const bounds = starts.flatMap((at) => [
      ...meanings(this.words, at, COMPARISONS).map(([next, operator]) => ({
        operator,
        value: this.wholeNumber(next),
        next: next + 1,
      })),
      ...this.after(at + 1, 'or more').map((next) => ({ operator: '>=' as const, value: this.wholeNumber(at), next })),
    ]);
    return bounds
      .filter(({ operator, value }) => value && operator.startsWith('>'))
      .flatMap(({ operator, value, next }) =>
        this.things(next).map(([end, { table, filters }]): Step => [
          end,
          {
            ...filtered(draft, filters),
            having: { term: { aggregate: 'count', rowsOf: table }, operator, value: String(value) },
          },
        ]),
      );
  }

  /** "…do customers have", "…does each customer have". */
  private owners(from: number, draft: Draft): Step[] {
    const each = this.grouped(from, draft, 'does each|do each');
    const all = draft.entity
      ? []
      : this.after(from, 'do|does')
          .flatMap((at) => this.things(at))
          .filter(([, { table }]) => table === draft.outputs[0]?.ref?.table);
    return [
      ...each,
      ...all.map(([end, { table, filters }]): Step => [end, { ...filtered(draft, filters), entity: table }]),
    ].flatMap(([at, next]) => this.after(at, 'have').map((end): Step => [end, next]));
  }

  private modifiers(at: number, draft: Draft): Step[] {
    const { entity, outputs } = draft;
    const late =
      entity || draft.ranks || !outputs.length
        ? []
        : this.after(at, 'of|among')
            .flatMap((next) => this.after(next, 'those|these|them'))
            .map((end): Step => [end, { ...draft, entity: this.lexicon.last }]);
    return [
      ...this.after(at, FILLERS).map((end): Step => [end, draft]),
      ...skipping(this.words, at, BEFORE_FILTER)
        .flatMap((start) => this.filters(start))
        .map(([end, filters]): Step => [end, filtered(draft, filters)]),
      ...(draft.groups.length || (draft.order && !draft.order.term)
        ? []
        : this.after(at, '|are|were|is').flatMap((next) => this.grouped(next, draft))),
      ...this.orders(at, draft),
      ...(draft.having || draft.groups.length ? [] : [...this.thresholds(at, draft), ...this.owners(at, draft)]),
      ...(this.lexicon.last ? late : []),
    ];
  }

  /** "Only the top 3", "just those over…", "sort by name": the subject is the last result. */
  private followUps(): Step[] {
    const { last } = this.lexicon;
    if (!last) return [];
    const draft = { ...EMPTY, entity: last };
    const starts = skipping(this.words, 0, 'only|just|now|and|show|show me|keep');
    const sized = starts
      .flatMap((at) => this.sizes(at))
      .filter(([, size]) => size.descending !== undefined)
      .flatMap(([at, { limit, descending }]) =>
        this.after(at, '|of those|of these|of them').map((end): Step => [
          end,
          { ...draft, limit, order: { descending: descending! } },
        ]),
      );
    const totals = starts
      .flatMap((at) => skipping(this.words, at, `${OPENERS}|the`))
      .flatMap((at) => this.after(at, 'sum|total|sum of|total of|add up'))
      .flatMap((at) => this.after(at, 'those|these|them'));
    const said = (at: number) =>
      this.words.slice(0, at).some(({ text }) => text === 'only' || text === 'just') ||
      /^(sort|order)$/.test(this.words[at]?.text ?? '');
    return [
      ...sized,
      ...totals.map((end): Step => [end, { ...draft, outputs: [{ aggregate: 'sum' }] }]),
      ...starts
        .filter(said)
        .flatMap((at) => this.after(at, '|those|these|the ones'))
        .map((at): Step => [at, draft]),
    ];
  }

  drafts(): Draft[] {
    const periodic = skipping(this.words, 0, `${OPENERS}|the`).flatMap((at) => meanings(this.words, at, PERIODIC));
    const openings = [
      ...periodic.map(([end, unit]): Step => [end, { ...EMPTY, groups: [{ kind: 'time', unit }], breakdown: true }]),
      [0, EMPTY] as Step,
      ...this.grouped(0, EMPTY, 'for each|for every|in each'),
      ...this.after(0, 'in|for')
        .flatMap((at) => this.filters(at))
        .filter(([end]) => this.words[end]?.text === ',')
        .map(([end, filters]): Step => [end, filtered(EMPTY, filters)]),
    ];
    const pending = [
      ...openings.flatMap(([from, draft]) =>
        skipping(this.words, from, OPENERS).flatMap((at) => this.cores(at, draft)),
      ),
      ...this.after(0, 'count')
        .flatMap((at) => this.outputs(at, EMPTY))
        .filter(([, draft]) => draft.outputs[0]!.aggregate === 'count'),
      ...this.followUps(),
    ];
    const complete: Draft[] = [];
    for (let steps = 0; pending.length; steps++) {
      if (steps > MOST_STEPS) return [];
      const [at, draft] = pending.pop()!;
      if (at === this.words.length) complete.push(draft);
      else pending.push(...this.modifiers(at, draft));
    }
    return complete;
  }
}

/** Every reading that accounts for all of a question's words. */
export const draftsOf = (words: Word[], lexicon: Lexicon) =>
  words.length && words.length <= 40 ? new Grammar(words, lexicon).drafts() : [];
