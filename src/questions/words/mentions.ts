import type { Table } from '../../catalog/table';
import { isTypo } from '../../search/values';
import { isDate, isMeasure, oncePer, type Lexicon, type Ref } from '../lexicon';
import { TIME_UNITS } from '../reading';
import { termsFor } from './business-terms';
import { nameMentions, nameWordsOf } from './name-mentions';
import { periodsAt } from './periods';
import {
  FILLERS,
  FLOWS,
  INCOME,
  LIGHT_WORDS,
  OPERATIONS,
  QUALITIES,
  ROW_WORDS,
  UNIT_WORDS,
  type Operation,
} from './phrases';
import { COSTS, type Mention, type Sense } from './senses';
import { synonymsOf } from './thesaurus';
import type { Word } from './tokens';
import { valueMentions } from './value-mentions';

interface Entry {
  parts: string[];
  senses: Sense[];
}

const operation = (name: Operation): Sense => ({ kind: 'operation', operation: name });
const entries = (phrases: string, ...senses: Sense[]): Entry[] =>
  phrases
    .split('|')
    .filter(Boolean)
    .map((phrase) => ({ parts: phrase.split(' '), senses }));

const ENTRIES = [
  ...Object.entries(OPERATIONS).flatMap(([name, phrases]) => entries(phrases, operation(name as Operation))),
  ...TIME_UNITS.flatMap((unit) =>
    UNIT_WORDS[unit]
      .split('|')
      .flatMap((phrase) => entries(phrase, { kind: 'unit', unit, adjective: /ly$|^annual$/.test(phrase) })),
  ),
];
ENTRIES.push(...entries('range|ranges', operation('least'), operation('and'), operation('most')));
const FLOW_ENTRIES = (['in', 'out'] as const).flatMap((flow) => entries(FLOWS[flow], { kind: 'flow', flow }));
FLOW_ENTRIES.push(
  ...entries(
    'money in and out|ins and outs|in and out|in and total out',
    { kind: 'flow', flow: 'in' },
    operation('and'),
    {
      kind: 'flow',
      flow: 'out',
    },
  ),
);
const LISTED_FLOWS = FLOW_ENTRIES.filter(({ parts }) => /(ment|ase|nse|bit|dit|wal|sit|rge)s$/.test(parts.join())).map(
  ({ parts, senses }) => ({ parts, senses: [...senses, { kind: 'rows' } as const] }),
);
const COMMON = new Set([...FILLERS, ...LIGHT_WORDS, ...ENTRIES.flatMap(({ parts }) => parts)]);
const isCommon = ({ text }: Word) => COMMON.has(text);
/** How many ways to cut a question up are kept at each word. */
const BEAM = 40;

function phraseMentions(words: Word[], all: Entry[], isKnown: (word: Word) => boolean, only?: Table): Mention[] {
  const slips = (word: Word, part: string) =>
    part.length > 4 && word.text.length > 4 && word.text[0] === part[0] && !isKnown(word) && isTypo(word.text, part);
  return words.flatMap((_, from) =>
    all.flatMap(({ parts, senses }): Mention[] => {
      if (parts[0]![0] !== words[from]!.text[0]) return [];
      const run = words.slice(from, from + parts.length);
      if (
        run.length < parts.length ||
        !run.every((word, i) => !word.quoted && (word.text === parts[i] || slips(word, parts[i]!)))
      )
        return [];
      const typos = run.filter((word, i) => word.text !== parts[i]).length;
      return [{ from, to: from + parts.length, senses, only, cost: COSTS.exact + 0.1 + typos * (COSTS.typo + 0.4) }];
    }),
  );
}

/** "Oldest" is the most age, where there is a column for that. */
function qualityEntries(lexicon: Lexicon): Entry[] {
  return QUALITIES.flatMap(([column, most, least, more, less]) => {
    const names = column
      .split('|')
      .flatMap((name) => [name, ...(/price|cost|spen/.test(name) ? [] : synonymsOf(name))]);
    const refs = lexicon.all.filter(
      (ref) => isMeasure(ref) && names.some((name) => ref.words.join(' ') === name || ref.words.at(-1) === name),
    );
    return refs.flatMap((ref) => {
      const named: Sense = { kind: 'column', ref };
      return [
        ...entries(most, operation('most'), named),
        ...entries(least, operation('least'), named),
        ...entries(more, named, operation('>')),
        ...entries(less, named, operation('<')),
      ];
    });
  });
}

const entriesOf = oncePer((lexicon: Lexicon) => [...ENTRIES, ...qualityEntries(lexicon)]);
const termsIn = oncePer((lexicon: Lexicon) =>
  lexicon.tables.flatMap((table) =>
    termsFor(table, lexicon).map((term) => ({
      ...term,
      table,
      all: entries(term.phrases.toLowerCase(), ...term.senses),
    })),
  ),
);

/** The years in which a workspace has any day of a month, latest first. */
function yearsWith(lexicon: Lexicon, month: number): number[] {
  const yearsOf = (ref?: Ref) => {
    const { min, max } = ref?.profile ?? {};
    const [first, last] = [Number(min?.slice(0, 4)), Number(max?.slice(0, 4))];
    const has = (year: number) =>
      [`${year}-${String(month).padStart(2, '0')}`].some(
        (text) => text >= min!.slice(0, 7) && text <= max!.slice(0, 7),
      );
    return last >= first ? [last, last - 1, last - 2].filter(has) : [];
  };
  const dates = lexicon.tables.map((table) => lexicon.times(table).filter(isDate));
  const usual = dates.flatMap(([ref]) => yearsOf(ref));
  const years = usual.length ? usual : dates.flat().flatMap(yearsOf);
  return years.length ? [...new Set(years)].sort((a, b) => b - a).slice(0, 3) : [new Date().getFullYear()];
}

/** "Sales by country" is an amount even in a table called sales, where "how many sales" counts rows. */
const isSalesFigure = (words: Word[], { from, to }: Mention) =>
  words[from]!.text === 'sales' &&
  words
    .slice(0, from)
    .every(({ text }) => /^(what|were|was|are|is|our|my|the|total|monthly|weekly|daily)$/.test(text)) &&
  /^(by|in|per|for|each|since|during|last|this|)$/.test(words[to]?.text ?? '');

/** "New customers per month" are counted by the date on which they joined, so the word adds nothing. */
function newRows(words: Word[], lexicon: Lexicon): Mention[] {
  const from = words.findIndex(({ text }) => text === 'new');
  if (from < 0) return [];
  const isTimed = words.some(
    (word, at) => /^(day|week|month|quarter|year)(ly)?$/.test(word.stem) || periodsAt(words, at, () => [2000]).length,
  );
  return lexicon.tables
    .filter(
      (table) => isTimed && /join|creat|sign ?up|regist|hire/.test(lexicon.times(table)[0]?.words.join(' ') ?? ''),
    )
    .map((only) => ({ from, to: from + 1, senses: [], cost: COSTS.exact, only }));
}

/** Every way to take every run of a question's words. */
export function mentionsIn(words: Word[], lexicon: Lexicon): Mention[] {
  const names = nameWordsOf(lexicon);
  const indexes = [...lexicon.sources.values.values()];
  // A word that the data holds is no slip for one of ours: Costa is not "costs".
  const stored = new Set(words.filter(({ text }) => indexes.some((index) => index.containing(text).length)));
  const isKnown = (word: Word) => isCommon(word) || names.has(word.stem) || stored.has(word);
  const ledgers = lexicon.tables.filter((table) => lexicon.ledger(table));
  const singles = words.flatMap((word, from): Mention[] => {
    const as = (cost: number, ...senses: Sense[]) => ({ from, to: from + 1, senses, cost });
    // In "by category", the word is a column of some table if there is one.
    const namesGroup =
      /^(by|per)$/.test(words[from - 1]?.text ?? '') && from === words.length - 1 && names.has(word.stem);
    const slip =
      !isKnown(word) &&
      word.text.length > 5 &&
      [...LIGHT_WORDS].some((other) => other[0] === word.text[0] && isTypo(word.text, other));
    return [
      as(COSTS.unknown, { kind: 'unknown', text: word.raw }),
      ...(word.number === undefined
        ? []
        : [as(COSTS.exact + 0.2, { kind: 'number', value: word.number, percent: word.percent })]),
      ...(word.quoted
        ? []
        : [
            FILLERS.has(word.text) &&
              (!word.number || /^(which|what|each|every|the|that)$/.test(words[from - 1]?.text ?? '')) &&
              as(COSTS.exact),
            LIGHT_WORDS.has(word.text) &&
              as(COSTS.light + Number(from === 1 && words[0]!.text === 'which') + 2 * Number(namesGroup)),
            slip && as(COSTS.light + COSTS.typo),
          ]
      ).filter((one) => one !== false),
      ...(ROW_WORDS.has(word.stem) ? [as(COSTS.exact + (word.stem === 'item' ? 1.8 : 1.2), { kind: 'rows' })] : []),
      ...periodsAt(words, from, (month) => yearsWith(lexicon, month)).map(([to, period]): Mention => ({
        from,
        to,
        senses: [{ kind: 'period', period }],
        cost: COSTS.exact + (word.text === 'may' && from === 0 ? 9 : 0),
      })),
    ];
  });
  const payees = ledgers.flatMap((table) => {
    const ref = lexicon.ledger(table)!.payee;
    return ref
      ? phraseMentions(
          words,
          entries(
            'payee|payees|merchant|merchants|shop|shops|store|stores|retailer|retailers|vendor|vendors|company|companies|place|places',
            { kind: 'column', ref },
          ),
          isKnown,
          table,
        )
      : [];
  });
  const columns = nameMentions(words, lexicon, isCommon);
  const terms = termsIn(lexicon).flatMap(({ table, all, cost, assumes }) =>
    phraseMentions(words, all, isKnown, table).map((mention) => ({
      ...mention,
      assumes,
      cost:
        mention.cost -
        COSTS.exact -
        0.1 +
        (/sales/i.test(table.name) && isSalesFigure(words, mention) ? COSTS.exact - 0.4 : cost),
    })),
  );
  return [
    ...singles,
    ...phraseMentions(words, entriesOf(lexicon), isKnown),
    ...phraseMentions(words, entries('oldest', operation('earliest')), isKnown).map((mention) => ({
      ...mention,
      cost: 2,
    })),
    ...ledgers.flatMap((table) => phraseMentions(words, FLOW_ENTRIES, isKnown, table)),
    // "Am I spending more than I earn?" is answered by both totals.
    ...(/^(am|are|do|did|have)$/.test(words[0]?.text ?? '') ? ledgers : []).flatMap((table) => {
      const flows = phraseMentions(words, FLOW_ENTRIES, isKnown);
      return phraseMentions(words, entries('more than|less than', operation('and')), isKnown, table).filter(
        ({ from, to }) => flows.some((flow) => flow.to === from) && flows.some((flow) => flow.from === to + 1),
      );
    }),
    // A gas bill is what was spent on gas.
    ...ledgers
      .flatMap((table) => phraseMentions(words, entries('bill|bills', { kind: 'flow', flow: 'out' }), isKnown, table))
      .filter(({ from }) => stored.has(words[from - 1]!)),
    ...newRows(words, lexicon),
    ...payees,
    // "List my payments" wants them one by one.
    ...(/^(list|which)$/.test(words[0]?.text ?? '')
      ? ledgers
          .flatMap((table) => phraseMentions(words, LISTED_FLOWS, isKnown, table))
          .map((mention) => ({ ...mention, cost: 0.7 }))
      : []),
    ...terms,
    ...phraseMentions(words, names.has('paid') ? [] : entries('paid with|paid via|paid using'), isKnown),
    // A salary payment is no spending, and "15 times" counts rows.
    ...words.flatMap(({ stem, text }, from): Mention[] => {
      const before = words[from - 1];
      const isRow = (stem === 'payment' && INCOME.test(before?.text ?? '')) || (text === 'times' && before?.number);
      return isRow ? [{ from, to: from + 1, senses: [{ kind: 'rows' }], cost: COSTS.exact - 0.3 }] : [];
    }),
    // "Total VAT" is a sum of VAT, though there may be a column called Total.
    ...columns.map((mention) =>
      words[mention.to - 1]!.text === 'total' &&
      columns.some(
        ({ from, senses: [sense] }) => from === mention.to && sense?.kind === 'column' && isMeasure(sense.ref),
      )
        ? { ...mention, cost: mention.cost + 1 }
        : mention,
    ),
    ...valueMentions(words, lexicon, isCommon).map((mention) => {
      // A category called Income is less likely than the everyday word.
      const isFlow =
        ledgers.length > 0 &&
        mention.to === mention.from + 1 &&
        FLOW_ENTRIES.some(({ parts }) => parts.join() === words[mention.from]!.text);
      return isFlow ? { ...mention, cost: mention.cost + 0.5 } : mention;
    }),
  ];
}

/** The cheapest ways to cover all the words with mentions, cheapest first. */
export function cuts(length: number, mentions: Mention[]): { mentions: Mention[]; cost: number }[] {
  const ending = Map.groupBy(mentions, ({ to }) => to);
  const best = [[{ mentions: [] as Mention[], cost: 0 }]];
  for (let to = 1; to <= length; to++) {
    const all = (ending.get(to) ?? []).flatMap((mention) =>
      best[mention.from]!.map((before) => ({ before, mention, cost: before.cost + mention.cost })),
    );
    best.push(
      all
        .sort((a, b) => a.cost - b.cost)
        .slice(0, BEAM)
        .map(({ before, mention, cost }) => ({ mentions: [...before.mentions, mention], cost })),
    );
  }
  return best[length]!;
}
