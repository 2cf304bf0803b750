import { isResult, type Table } from '../catalog/table';
import { localZone } from '../engine/time-zones';
import type { Note } from '../knowledge/knowledge';
import { breakage } from '../knowledge/verified-queries';
import type { Disclosure } from '../privacy/disclosure';
import type { Finder } from '../search/finder';
import type { ValueMatch } from '../search/meant-values';
import { sameName } from '../sql/names';
import { plainName } from '../sql/quote';
import type { Turn } from './conversation';
import { findingFact, noteFact, plainFact, resultFact, resultKey, verifiedFact, type Fact, type Said } from './facts';
import { tableFact, tableTokens } from './table-facts';
import { describeMatches } from './value-facts';

export interface Briefing {
  finder: Finder;
  disclosure: Disclosure;
  turn: Pick<Turn, 'id' | 'conversationId' | 'question' | 'told'>;
  /** What the model has been told already. */
  known: Turn['told'];
  /** Tokens that the schema may take. */
  budget: number;
  /** Whether the model is one that much detail would confuse. */
  isSmall?: boolean;
  /** Leaves out results made after this id. */
  before?: string;
  signal?: AbortSignal;
}

const RANKED_TABLES = 15;
const RECENT_RESULTS = 10;
const ALL_VERIFIED_UP_TO = 8;

export const schemaBudget = (contextTokens: number) => Math.min(40_000, contextTokens / 4);

/** The whole schema while it fits. Beyond that, its table names and the tables that the question most likely needs. */
async function tableFacts(
  { finder, disclosure, turn, budget, isSmall }: Briefing,
  matches: ValueMatch[],
): Promise<{ tables: Table[]; facts: Fact[]; whole: boolean }> {
  const { catalog } = finder;
  const all = catalog.dataTables;
  const detail = isSmall ? 'values' : 'all';
  if (all.reduce((sum, table) => sum + tableTokens(table), 0) <= budget)
    return { tables: all, facts: all.map((table) => tableFact(table, catalog, disclosure, detail)), whole: true };
  const ranked = await finder.tables(turn.question, matches);
  const tables: Table[] = [];
  const facts: Fact[] = [];
  let left = budget;
  for (const table of (all.length <= RANKED_TABLES ? [...new Set([...ranked, ...all])] : ranked).slice(
    0,
    RANKED_TABLES,
  )) {
    const brief = tableTokens(table) > left;
    left -= brief ? table.columns.length * 8 : tableTokens(table);
    if (left < 0 && tables.length) break;
    tables.push(table);
    facts.push(tableFact(table, catalog, disclosure, brief ? 'names' : detail));
  }
  const names = all.map((table) => plainName(table.name)).join(', ');
  const directory = `There are ${all.length} tables, too many to describe. Find others with search_tables and describe_tables.`;
  return {
    tables,
    facts: [plainFact('directory', names.length < budget ? `${directory} They are: ${names}` : directory), ...facts],
    whole: false,
  };
}

/** Rules always; other notes while they fit; documents by the passages that match the question. */
async function noteFacts(
  { finder, turn, budget, disclosure }: Briefing,
  tables: Table[],
): Promise<{ standing: Fact[]; found: Fact[] }> {
  const { all } = finder.knowledge.notes;
  const applies = (note: Note) =>
    note.kind !== 'document' && (!note.table || tables.some((table) => sameName(table.name, note.table!)));
  const fits = (notes: Note[]) => notes.reduce((sum, note) => sum + note.text.length / 3 + 15, 0) <= budget / 3;
  const candidates = [all.filter((note) => applies(note) || note.kind === 'document'), all.filter(applies)];
  const short = candidates[0]!.filter((note) => note.kind === 'document').length <= 3;
  const standing = candidates.slice(short ? 0 : 1).find(fits) ?? all.filter((note) => note.kind === 'rule');
  const found = (await finder.notes(turn.question)).filter((note) => !standing.includes(note));
  const room = budget < 5000 ? 1 : 4;
  const chosen = [
    ...found.filter((note) => note.kind !== 'document').slice(0, room * 5),
    ...found.filter((note) => note.kind === 'document').slice(0, room),
  ];
  return {
    standing: standing.map((note) => noteFact(note, disclosure)),
    found: chosen.map((note) => noteFact(note, disclosure)),
  };
}

async function verifiedFacts({ finder, disclosure, turn }: Briefing): Promise<Fact[]> {
  const { all } = finder.knowledge.verified;
  const facts: Fact[] = [];
  for (const query of all.length <= ALL_VERIFIED_UP_TO ? all : (await finder.verified(turn.question)).slice(0, 5)) {
    if (!(await breakage(finder.catalog, query))) facts.push(verifiedFact(query, disclosure));
  }
  return facts;
}

function resultFacts({ finder: { catalog }, disclosure, turn, known, before }: Briefing): Fact[] {
  const results = catalog.results.filter((result) => !before || result.id < before);
  const recent = (here: boolean) =>
    results.filter((result) => (result.origin.conversationId === turn.conversationId) === here).slice(-RECENT_RESULTS);
  const relevant = new Set([
    ...recent(false),
    ...recent(true),
    ...results.filter((result) => known[resultKey(result)]),
  ]);
  return [...relevant].map((result) =>
    resultFact(result, turn.conversationId, catalog, disclosure, known[resultKey(result)]),
  );
}

function removals({ finder: { catalog, knowledge }, known }: Briefing): Fact[] {
  const exists = new Set([
    ...catalog.all.map((table) => (isResult(table) ? resultKey(table) : `table:${table.name}`)),
    ...knowledge.notes.all.map((note) => `note:${note.number}`),
    ...knowledge.findings.all.map((finding) => `finding:${finding.number}`),
    ...knowledge.verified.all.map((query) => `verified:${query.name}`),
  ]);
  return Object.entries(known).flatMap(([key, fingerprint]) => {
    const [, kind, name] = /^(table|result|note|finding|verified):([^]*)/.exec(key) ?? [];
    return kind && fingerprint && !exists.has(key)
      ? [
          {
            key,
            fingerprint: '',
            describe: () => ({
              text: `The ${kind} ${plainName(kind === 'result' ? fingerprint : name!)} no longer exists.`,
              holds: [],
            }),
          },
        ]
      : [];
  });
}

function settingFacts({ finder, disclosure, known, isSmall }: Briefing): Fact[] {
  const clock = isSmall ? '' : ` Every TIMESTAMP, now() included, is in ${localZone()} time.`;
  const now = new Date();
  const toggle = (key: string, on: boolean, text: string, undone: string) =>
    on || known[key] ? [plainFact(key, on ? text : undone, [])] : [];
  return [
    plainFact(
      'date',
      `Today is ${now.toLocaleDateString('sv-SE')}, a ${now.toLocaleDateString('en-US', { weekday: 'long' })}.${clock}`,
      [],
    ),
    ...toggle(
      'privacy',
      disclosure.schemaOnly,
      'Privacy is set to schema only: you will see no values, not even in results. Match text loosely, with ILIKE.',
      'You may see values again.',
    ),
    ...toggle(
      'verifiedOnly',
      finder.knowledge.settings.getState().verifiedOnly,
      'Only verified queries may run: run_sql is switched off.',
      'run_sql is available again.',
    ),
  ];
}

/** Describes the facts that are news, and records them as told. */
export async function tell(facts: Fact[], known: Turn['told'] = {}, told: Turn['told'] = {}): Promise<Said> {
  const all: Said[] = [];
  for (const fact of facts) {
    if ((told[fact.key] ?? known[fact.key]) === fact.fingerprint) continue;
    all.push(await fact.describe());
    told[fact.key] = fact.fingerprint;
  }
  const texts = all.map(({ text }) => text.replace(/<(?=\/?\s*context)/gi, '< \\'));
  return { text: texts.filter(Boolean).join('\n\n'), holds: all.flatMap(({ holds }) => holds) };
}

/**
 * What the model needs for this question and has not heard, as blocks to put before it: the part that any question
 * would get, then the rest. Nothing that was sent is ever edited, so the cache and signed thinking stay valid.
 */
export async function contextFor(briefing: Briefing): Promise<{ stable: Said; rest: Said }> {
  const { finder, disclosure, turn, known, signal } = briefing;
  const matches = [
    ...(await finder.valuesMeant(turn.question, signal)),
    ...(await finder.relatedValues(turn.question, (table, column) => disclosure.allows(table, column))),
  ];
  const { tables, facts, whole } = await tableFacts(briefing, matches);
  const notes = await noteFacts(briefing, tables);
  const block = async (told: Fact[]) => {
    const { text, holds } = await tell(told, known, turn.told);
    return { text: text && `<context>\n${text}\n</context>`, holds };
  };
  const values = await describeMatches(matches, disclosure);
  const schema = [...facts, ...notes.standing];
  return {
    stable: await block([...removals(briefing), ...(whole ? schema : facts.slice(0, 1))]),
    rest: await block([
      ...schema,
      ...settingFacts(briefing),
      ...notes.found,
      ...(await verifiedFacts(briefing)),
      ...finder
        .findings(turn.question)
        .slice(0, 3)
        .map((finding) => findingFact(finding, finder.catalog, disclosure)),
      ...resultFacts(briefing),
      plainFact('matches', values.text, values.holds),
    ]),
  };
}
