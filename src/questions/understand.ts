import type { Chart } from '../catalog/chart';
import type { Table } from '../catalog/table';
import { assemble } from './assemble/assemble';
import { Draft, isOperation, MISFIT, type Item } from './assemble/draft';
import type { Lexicon } from './lexicon';
import { same, type Reading } from './reading';
import { sqlOf } from './sql/write-sql';
import { cuts, mentionsIn } from './words/mentions';
import { COSTS, type Mention, type Sense } from './words/senses';
import { wordsIn, type Word } from './words/tokens';

export interface Candidate {
  reading: Reading;
  assumptions: string[];
  asksWhy: boolean;
  /** Whether it should be offered, not run. */
  unsure?: boolean;
  cost: number;
}

/** The best readings of a question: one if it is clear, several if they are as good as each other, or none and the words at fault. */
export interface Understanding {
  candidates: Candidate[];
  unknown: string[];
  /** The table that its known words point to. */
  table?: Table;
}

/** Readings whose costs differ by less than this are equally good. */
const MARGIN = 0.3;
/** A reading that needs this much more stretching of the words than their plainest sense is a guess. */
const MOST_STRAIN = 2.2;
/** When words match several tables, more of them match by chance. A reading beyond these limits is then only offered. */
const SURE = { stretch: 1.9, strain: 0.5, items: 6 };
const JOIN_COST = 0.5;
const MOST_TABLES = 12;

/** Whether a question is about the last result. */
export const pointsBack = (question: string) => /\b(those|these|them)\b/i.test(question);

function tableOfSense(sense: Sense): Table | undefined {
  if (sense.kind === 'rows') return sense.table;
  return 'ref' in sense ? sense.ref?.table : undefined;
}

function itemsOf(mentions: Mention[], words: Word[]): Item[] {
  return mentions.flatMap(({ from, senses }, i) => {
    const glued = Boolean(mentions[i - 1]?.senses.length);
    const before =
      words.slice(Math.max(0, from - 2), from).findLast(({ text }) => !/^(the|all)$/.test(text))?.text ?? '';
    return senses.map((sense, j) => ({ ...sense, glued: glued || j > 0, lead: glued || j > 0 ? '' : before }));
  });
}

function attempts(items: Item[], table: Table, lexicon: Lexicon): Draft[] {
  const drafts: Draft[] = [];
  for (const other of [false, true]) {
    const draft = new Draft([...items], table, lexicon, other);
    try {
      assemble(draft);
      drafts.push(draft);
    } catch (error) {
      if (error !== MISFIT) throw error;
    }
    if (!draft.forked) break;
  }
  return drafts;
}

/** The ways to cut up a question that is about one table, which may also use the tables that it points at. */
function cutsFor(table: Table, words: Word[], mentions: Mention[], lexicon: Lexicon) {
  const usable = mentions.flatMap((mention) => {
    const hops = mention.senses.map(tableOfSense).map((owner) => (owner ? lexicon.path(table, owner)?.length : 0));
    if ((mention.only ?? table) !== table || hops.includes(undefined)) return [];
    return [{ ...mention, cost: mention.cost + Math.max(0, ...(hops as number[])) * JOIN_COST }];
  });
  return cuts(words.length, usable);
}

/** Whether anything in the question is about this table itself. */
const touches = (mentions: Mention[], table: Table) =>
  mentions.some(({ senses, only }) => only === table || senses.some((sense) => tableOfSense(sense) === table));

/** "Top 10 customers" is about their orders, without a word of them. */
const ranksByImpliedAmount = (items: Item[]) =>
  items.some((item) => isOperation(item, 'top', 'bottom')) &&
  items.every((item) => /^(rows|number|period)$/.test(item.kind) || isOperation(item, 'top', 'bottom', 'who', 'which'));

/** Whether a reading, which cost `assembly` to put together, is beyond the limits in SURE. */
function isStrained(
  cut: { mentions: Mention[]; cost: number },
  items: Item[],
  assembly: number,
  plainest: number,
): boolean {
  // Revenue as quantity times price is one term, and the answer says so.
  const worked = cut.mentions.filter(({ assumes, senses }) => assumes && senses.length > 1);
  const cost = worked.reduce((sum, one) => sum - (one.cost - COSTS.exact), cut.cost);
  return (
    cost + assembly - cut.mentions.length > SURE.stretch ||
    items.filter((item) => !isOperation(item, 'and')).length - 2 * worked.length > SURE.items ||
    cost - plainest > SURE.strain + 1e-9
  );
}

/** Neighbouring unknown words are one phrase. */
function unknownIn(mentions: Mention[]): string[] {
  const texts = mentions.map(({ senses: [sense] }) => (sense?.kind === 'unknown' ? sense.text : '\n'));
  return texts
    .join(' ')
    .split('\n')
    .map((phrase) => phrase.trim())
    .filter(Boolean);
}

/** "The total budget" is not surely a Budget column when an unrelated table is itself called Budget. */
function withNamesakes(best: Candidate[], ranked: Candidate[], mentions: Mention[], lexicon: Lexicon): Candidate[] {
  const [winner] = best;
  if (!winner || best.length > 1) return best;
  const table = lexicon.table(winner.reading.table);
  const exact = mentions.filter(({ cost }) => cost <= COSTS.exact);
  const isUnrelated = (other?: Table) => other && !lexicon.path(table, other) && !lexicon.path(other, table);
  const namesakes = exact.flatMap(({ senses: [sense] }) =>
    sense?.kind === 'rows' && isUnrelated(sense.table) ? [sense.table!.id] : [],
  );
  if (!namesakes.length || exact.some(({ senses: [sense] }) => sense?.kind === 'rows' && sense.table === table))
    return best;
  const rivals = ranked.filter(({ reading }) => namesakes.includes(reading.table));
  return rivals.length ? [rivals[0]!, winner] : best;
}

/** Whether one reading is another with more figures, and so answers both. */
function showsMore(one: Reading, other: Reading): boolean {
  return (
    one.figures.length > other.figures.length &&
    other.figures.length > 0 &&
    same({ ...one, figures: [] }, { ...other, figures: [] }) &&
    other.figures.every((figure) => one.figures.some((mine) => same(mine, figure)))
  );
}

const NAMED_CHARTS: [Chart['kind'], RegExp][] = [
  ['donut', /\b(pie|donut|doughnut)\b/i],
  ['column', /\bcolumn (chart|graph)/i],
  ['area', /\barea chart/i],
  ['heatmap', /\bheat ?map/i],
  ['pivot', /\bpivot table/i],
  ['multiples', /\bsmall multiples/i],
];

/** These kinds are read as bars and lines are, and differ only in the drawing. */
function withNamedChart(candidate: Candidate, question: string): Candidate {
  const chart =
    /bar|line/.test(candidate.reading.chart ?? '') && NAMED_CHARTS.find(([, pattern]) => pattern.test(question))?.[0];
  return chart ? { ...candidate, reading: { ...candidate.reading, chart } } : candidate;
}

/** Reads a question against each table that it might be about, or only against `about`. */
export function understand(question: string, lexicon: Lexicon, about?: Table): Understanding {
  const words = wordsIn(question);
  const mentions = mentionsIn(words, lexicon);
  const { last } = lexicon.sources;
  const onLast = pointsBack(question) ? last : undefined;
  const chosen = about ?? onLast;
  const named = lexicon.tables.filter((table) => touches(mentions, table));
  const tables = chosen ? [chosen] : named.length ? named : lexicon.tables;
  const options = tables
    .map((table) => ({ table, all: cutsFor(table, words, mentions, lexicon) }))
    .sort((a, b) => a.all[0]!.cost - b.all[0]!.cost)
    .slice(0, MOST_TABLES);
  const [plainest] = options;
  if (!plainest || !words.length) return { candidates: [], unknown: [] };

  const found = new Map<string, Candidate>();
  for (const { table, all } of options) {
    for (const cut of all.filter(({ cost }) => cost <= plainest.all[0]!.cost + MOST_STRAIN)) {
      const items = itemsOf(cut.mentions, words);
      if (
        items.some(({ kind }) => kind === 'unknown') ||
        (!chosen &&
          named.length &&
          lexicon.tables.length > 1 &&
          !touches(cut.mentions, table) &&
          !ranksByImpliedAmount(items))
      )
        continue;
      for (const { reading, assumptions, asksWhy, cost } of attempts(items, table, lexicon)) {
        const key = sqlOf(reading, lexicon);
        const unsure = !chosen && named.length > 1 && isStrained(cut, items, cost, plainest.all[0]!.cost);
        if (cut.cost + cost < (found.get(key)?.cost ?? Infinity))
          found.set(key, {
            reading,
            assumptions: [...new Set([...cut.mentions.flatMap(({ assumes }) => assumes ?? []), ...assumptions])],
            asksWhy,
            cost: cut.cost + cost,
            unsure,
          });
      }
    }
  }
  const ranked = [...found.values()].sort((a, b) => a.cost - b.cost);
  const tied = ranked.filter(({ cost }) => cost < ranked[0]!.cost + MARGIN);
  const best = tied.filter(({ reading }) => !tied.some((other) => showsMore(other.reading, reading)));
  return {
    candidates: (chosen ? best : withNamesakes(best, ranked, mentions, lexicon)).map((one) =>
      withNamedChart(one, question),
    ),
    unknown: ranked.length ? [] : unknownIn(plainest.all[0]!.mentions),
    table: plainest.table,
  };
}
