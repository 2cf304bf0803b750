import { lastResultId, type Turn } from '../../assistant/conversation';
import type { Catalog } from '../../catalog/catalog';
import type { Result, Table } from '../../catalog/table';
import type { Knowledge } from '../../knowledge/knowledge';
import type { ResultPeriod } from '../../questions/change/change-in-result';
import { blankReading, ROW_COUNT, type Field, type Grouping, type Reading } from '../../questions/reading';
import { capitalised, inWords, quoted } from '../../text/wording';
import type { Imports } from '../data/imports';
import type { Profiling } from '../data/profiling';
import type { Editor } from '../editing/editor';
import type { PageEncoder } from '../models/page-encoder';
import type { Search } from '../models/search';
import type { Status } from '../status';
import type { Answers } from './answers';
import type { Conversations } from './conversations';
import type { Lessons } from './lessons';

const load = () => import('../../questions/by-clicks');

interface Parts {
  catalog: Catalog;
  knowledge: Knowledge;
  status: Status;
  search: Search;
  encoder: PageEncoder;
  conversations: Conversations;
  imports: Imports;
  profiling: Profiling;
  editor: Editor;
  answers: Answers;
  lessons: Lessons;
}

/** Asking by clicks: chips, the overview, "Why did it change?", and what a word means. None of it involves a model. */
export class Readings {
  constructor(private readonly parts: Parts) {}

  /** A reading's chips, unless something that it names has gone. */
  async chips(reading: Reading) {
    await this.parts.profiling.finished();
    const [{ Chips }, lexicon] = await Promise.all([load(), this.lexicon(reading.table)]);
    return lexicon.fits(reading) && !reading.analysis ? new Chips(reading, lexicon) : undefined;
  }

  async storedValues(of: Grouping, text: string, signal?: AbortSignal): Promise<string[]> {
    const lexicon = await this.lexicon(of.field.split('.')[0]);
    return (await load()).storedValues(of, text, lexicon, this.parts.catalog, signal);
  }

  /** Starts a question from nothing: a count of the rows of this table, or else of the one in view or the main one. */
  async build(tableId = this.parts.editor.state.getState().shownId): Promise<Turn> {
    const { imports, profiling, answers } = this.parts;
    await imports.finished();
    await profiling.finished();
    const [{ mainTable }, lexicon] = await Promise.all([load(), this.lexicon()]);
    const table = lexicon.tables.find(({ id }) => id === tableId) ?? mainTable(lexicon.tables, lexicon);
    if (!table) throw new Error('There is no data yet. Add a file first.');
    return answers.pick({ kind: 'reading', reading: { ...blankReading(table.id), figures: [ROW_COUNT] } });
  }

  /** What the main one of these tables holds, and things worth knowing about it. */
  async overview(tableIds: string[], signal?: AbortSignal) {
    const { imports, profiling, catalog, knowledge } = this.parts;
    await imports.finished(signal);
    await profiling.finished(signal, 600_000);
    const [{ mainTable, whatItHolds, cardsOn }, lexicon] = await Promise.all([load(), this.lexicon()]);
    const table = mainTable(
      lexicon.tables.filter(({ id, rowCount }) => tableIds.includes(id) && rowCount),
      lexicon,
    );
    if (!table || knowledge.settings.getState().verifiedOnly) return undefined;
    const subject = lexicon.suppliesFor(table).find((supply) => supply.subject)?.subject ?? 'an overview';
    return {
      table,
      title: `${inWords(table.name)}: ${subject}`,
      holds: whatItHolds(table, lexicon),
      cards: await cardsOn(table, lexicon, catalog, signal),
    };
  }

  /** Reads a declined question again with the model for meaning, once the user has agreed to that. */
  async byMeaning(turn: Turn, word: string): Promise<void> {
    const { encoder, answers, status } = this.parts;
    const lent = await encoder.lend(`To match ${quoted(word)} with your columns`);
    if (typeof lent === 'string') status.announce(`${capitalised(lent)}. Settings can download it.`, true);
    else await answers.reread(turn);
  }

  async themes(table: Table, column: string, signal?: AbortSignal) {
    return (await import('../../questions/themes')).themesOf(this.parts.catalog, table, column, signal);
  }

  /** The periods of a result that is a total over time, oldest first, and the two to compare at first. */
  async periods(result: Result, signal?: AbortSignal): Promise<{ all: ResultPeriod[]; last: number }> {
    const { ChangeInResult, lastWhole } = await load();
    const all = await new ChangeInResult(result, this.parts.catalog).periods(signal);
    const trend = await this.trendOf(result);
    return {
      all,
      last: trend
        ? lastWhole(
            all.map(({ value }) => value),
            trend.plan,
            trend.lexicon,
          )
        : all.length - 1,
    };
  }

  async explainChange(result: Result, before: string, after: string, latest = false): Promise<Turn> {
    const [{ changeBetween }, trend] = await Promise.all([load(), this.trendOf(result)]);
    return this.parts.answers.pick(
      trend
        ? { kind: 'reading', reading: changeBetween(trend.plan, trend.lexicon, before, after), latest }
        : { kind: 'change', resultId: result.id, before, after, latest },
    );
  }

  /** The columns that a word about a table could mean, and whether each has values to pick from. */
  async columnsNear(tableId: string) {
    const lexicon = await this.lexicon();
    const table = lexicon.table(tableId);
    return lexicon.reachable(table).map((ref) => ({
      name: ref.table === table ? ref.column.name : `${ref.column.name} (${ref.table.name})`,
      values: { field: ref.field, payee: ref === lexicon.ledger(ref.table)?.payee || undefined },
      hasValues: /^(VARCHAR|BOOLEAN)$/.test(ref.column.type),
    }));
  }

  /** Keeps a turn's unknown word as another name for its table's rows, a column or some values, and answers again. */
  async teach(turn: Turn, field?: Field, values: string[] = []): Promise<Turn> {
    if (!turn.unknown) throw new Error('That question has no unknown word.');
    const { word, table } = turn.unknown;
    const owner = field ? (await this.lexicon()).ref(field).table.id : table;
    return this.parts.answers.reread({
      ...turn,
      learnt: this.parts.lessons.learn([{ word, table: owner, field, values }]),
    });
  }

  /** The reading behind a built-in total over time. */
  private async trendOf(result: Result) {
    const plan = this.parts.conversations.turns.find((turn) => lastResultId(turn) === result.id)?.plan;
    const [{ timeGroupOf }, lexicon] = await Promise.all([load(), this.lexicon(plan?.table)]);
    return plan && lexicon.fits(plan) && timeGroupOf(plan, lexicon) ? { plan, lexicon } : undefined;
  }

  private async lexicon(about?: string) {
    const { search, catalog } = this.parts;
    return (await load()).lexiconFor(await search.finder(), catalog.result(about));
  }
}
