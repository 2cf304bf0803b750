import { createStore } from 'zustand';
import { listsRecords, titleOf } from '../../analysis/charts/choose-chart';
import { lastResultId } from '../../assistant/conversation';
import { parseReply } from '../../assistant/reply';
import { inputsOf, standaloneSql, withAncestors, withFollowed } from '../../catalog/ancestry';
import type { Catalog } from '../../catalog/catalog';
import { tablesReadBy, versionOf } from '../../catalog/lineage';
import { isDataTable, isResult, type Result } from '../../catalog/table';
import type { Finding } from '../../knowledge/knowledge';
import type { Card } from '../../questions/overview/card';
import { isSummary, type Reading } from '../../questions/reading';
import {
  activeFilters,
  queryItems,
  type QueryItem,
  type Report,
  type ReportFilter,
  type ReportItem,
} from '../../reports/report';
import { freeName } from '../../sql/names';
import { newId } from '../../storage/ids';
import { Records } from '../../storage/records';
import type { Store } from '../../storage/store';
import { quoted } from '../../text/wording';
import type { Conversations } from '../asking/conversations';
import type { Following } from '../data/following';
import type { Imports } from '../data/imports';
import type { Origins } from '../data/origins';
import type { Profiling } from '../data/profiling';
import type { Search } from '../models/search';
import type { Readable } from '../readable';
import type { Status } from '../status';

interface Parts {
  store: Store;
  catalog: Catalog;
  status: Status;
  search: Search;
  conversations: Conversations;
  imports: Imports;
  origins: Origins;
  following: Following;
  profiling: Profiling;
}

/** The workspace's reports: what is on them, and bringing it up to date. */
export class Reports {
  readonly saved: Readable<{ all: Report[] }>;
  readonly state = createStore(() => ({ currentId: undefined as string | undefined, running: 0 }));
  private readonly records: Records<Report>;
  private queue: Promise<unknown> = Promise.resolve();
  private controller = new AbortController();

  constructor(private readonly parts: Parts) {
    this.records = new Records(parts.store, 'reports');
    this.saved = this.records.state;
  }

  async open(): Promise<void> {
    const [currentId] = await Promise.all([this.parts.store.get<string>('state', 'report'), this.records.open()]);
    this.state.setState({ currentId });
  }

  get current(): Report | undefined {
    return this.find(this.state.getState().currentId) ?? this.records.all.at(-1);
  }

  find(id: string | undefined): Report | undefined {
    return this.records.all.find((report) => report.id === id);
  }

  choose(id: string): void {
    this.state.setState({ currentId: id });
    this.parts.store.write(['state', 'report', id]);
  }

  create(
    report: Report = {
      id: newId(),
      title: freeName(
        'Report',
        this.records.all.map(({ title }) => title),
      ).replace('_', ' '),
      items: [],
      filters: [],
    },
  ): Report {
    this.records.put(report);
    this.choose(report.id);
    return report;
  }

  rename({ id }: Report, title: string): void {
    this.change(id, () => ({ title }));
  }

  delete(report: Report): void {
    this.records.remove(report.id);
    this.parts.status.launch(this.inTurn(async () => {}));
    this.parts.status.offerUndo(`Deleted ${quoted(report.title)}.`, () =>
      this.parts.status.launch(this.refresh(this.create(report))),
    );
  }

  /** Adds a result's query. The answer that it was part of gives its words, unless a finding does. */
  async add(result: Result, finding?: string): Promise<void> {
    const { catalog, conversations } = this.parts;
    const turn = conversations.turns.findLast((one) => lastResultId(one) === result.id);
    const { answer, assumptions } = parseReply(turn?.text ?? '');
    const { dataBehind } = await import('../../reports/what-changed');
    const text = finding ?? (turn?.by === 'builtin' ? undefined : answer.replace(/ ?\[(note|finding) \d+\]/gi, ''));
    const inputs = withAncestors(catalog, [result])
      .flatMap((one) => inputsOf(catalog, one))
      .flatMap(({ now }) => (isDataTable(now) ? versionOf(now) : []));
    const { latest, trend } = result.origin.change ?? {};
    const total = catalog.result(trend?.resultId);
    await this.addItem({
      latest,
      trend: trend &&
        total && { sql: await standaloneSql(catalog, total), by: trend.by, before: trend.before, after: trend.after },
      title: titleOf(catalog.all, result),
      chart: result.chart,
      show: listsRecords(result) ? 'table' : 'chart',
      sql: await standaloneSql(catalog, result),
      inputs,
      reading: turn?.plan,
      // What depends on the rows is said afresh.
      assumed: assumptions
        .filter((one) => !turn?.quoting?.includes(one))
        .filter((one) => !(turn?.plan ?? total) || !/incomplete\.$|^rows that tie/.test(one)),
      words: text
        ? { text, fitted: dataBehind([result], []), unverified: finding ? undefined : turn?.unverified }
        : undefined,
    });
  }

  /** Makes a new report of an overview, and shows it. What needs a look is for its author, and is left out. */
  async makeFrom(title: string, cards: Card[]): Promise<void> {
    const items: QueryItem[] = [];
    for (const { kind, caption, reading } of cards.filter((card) => card.kind !== 'check')) {
      const item = await this.itemFor(reading);
      const isFigure = kind === 'headline' && reading.figures.length === 1 && isSummary(reading);
      items.push({
        ...item,
        id: newId(),
        kind: 'query',
        title: reading.analysis ? item.title : (caption ?? item.title),
        half: isFigure || undefined,
      });
    }
    // A half that would stand alone takes the whole width.
    const paired = items.map((item, i) => ({
      ...item,
      half: (item.half && (items[i - 1]?.half ?? items[i + 1]?.half)) || undefined,
    }));
    const report = this.create({ id: newId(), title, items: paired, filters: [] });
    this.parts.status.go('Report');
    await this.refresh(report);
  }

  async addFinding({ text, resultId }: Finding): Promise<void> {
    const result = this.parts.catalog.result(resultId);
    if (result) return this.add(result, text);
    const report = this.current ?? this.create();
    this.change(report.id, ({ items }) => ({
      items: [...items, { id: newId(), kind: 'text', words: { text, fitted: '' } }],
    }));
    await this.inTurn(() => this.checkWords(report.id));
    this.announceAdded(report);
  }

  addText(report: Report): string {
    const id = newId();
    this.change(report.id, ({ items }) => ({
      items: [...items, { id, kind: 'text', words: { text: '', fitted: '' } }],
    }));
    return id;
  }

  /** Words that are written or confirmed now fit the rows on the page. With none, a built-in sentence comes back. */
  async setWords(report: Report, item: ReportItem, text: string): Promise<void> {
    const { dataBehind } = await import('../../reports/what-changed');
    const items = item.kind === 'text' ? queryItems(report) : [item];
    const fitted = dataBehind(
      items.flatMap(({ run }) => this.parts.catalog.result(run?.resultId) ?? []),
      activeFilters(report),
    );
    this.update(report, item.id, { words: text.trim() || item.kind === 'text' ? { text, fitted } : undefined });
  }

  update(report: Report, id: string, change: Partial<ReportItem>): void {
    this.change(report.id, ({ items }) => ({
      items: items.map((item) => (item.id === id ? ({ ...item, ...change } as ReportItem) : item)),
    }));
  }

  move(report: Report, id: string, to: number): void {
    this.change(report.id, ({ items }) => ({
      items: items
        .filter((item) => item.id !== id)
        .toSpliced(
          Math.max(0, to),
          0,
          items.find((item) => item.id === id)!,
        ),
    }));
  }

  removeItem(report: Report, item: ReportItem): void {
    const { status } = this.parts;
    const at = report.items.findIndex(({ id }) => id === item.id);
    this.change(report.id, ({ items }) => ({ items: items.filter(({ id }) => id !== item.id) }));
    status.launch(this.inTurn(async () => {}));
    status.offerUndo('Taken off the report.', () => {
      this.change(report.id, ({ items }) => ({ items: items.toSpliced(at, 0, item) }));
      status.launch(this.refresh(report, item.id));
    });
  }

  setFilters(report: Report, filters: ReportFilter[]): Promise<void> {
    const before = JSON.stringify(activeFilters(this.find(report.id)!));
    this.change(report.id, () => ({ filters }));
    return before === JSON.stringify(activeFilters({ ...report, filters })) ? Promise.resolve() : this.refresh(report);
  }

  /** The Refresh button: reads again the files that have changed, and the queries and steps that read the clock, then every item. */
  async refreshWithSources(report: Report): Promise<void> {
    const { catalog, origins, following } = this.parts;
    const inputs = queryItems(report).flatMap(({ inputs }) => inputsOf(catalog, { lineage: { inputs } }));
    const tables = withFollowed(
      catalog,
      inputs.flatMap(({ now }) => now ?? []),
    );
    this.state.setState(({ running }) => ({ running: running + 1 }));
    try {
      await origins.refresh(tables, false, this.controller.signal);
      await following.catchUpWithClock(tables);
    } finally {
      this.state.setState(({ running }) => ({ running: running - 1 }));
    }
    await this.refresh(report);
  }

  /** Runs every item again, or one. Each keeps only its newest rows. */
  refresh({ id }: Report, only?: string): Promise<void> {
    const { imports, profiling, search } = this.parts;
    return this.inTurn(async (signal) => {
      await imports.finished(signal);
      await profiling.finished(signal);
      const [{ runItem }, finder] = await Promise.all([import('../../reports/run-item'), search.finder()]);
      const report = this.find(id);
      for (const item of report ? queryItems(report).filter((one) => (only ?? one.id) === one.id) : []) {
        const run = await runItem(finder, item, activeFilters(report!), signal);
        // A title that the user has not changed names the periods that are compared now.
        const isOwnTitle = item.run?.title === item.title;
        this.update(report!, item.id, {
          run: { title: item.run?.title, ...run },
          ...(isOwnTitle && run.title && { title: run.title }),
        });
      }
      await this.checkWords(id);
    });
  }

  /** Resolves once nothing is running. */
  async finished(): Promise<void> {
    await this.queue;
  }

  async stop(): Promise<void> {
    this.controller.abort();
    this.controller = new AbortController();
    await this.queue;
  }

  private async itemFor(reading: Reading): Promise<Omit<QueryItem, 'id' | 'kind'>> {
    const [{ lexiconFor }, { Labels }, { sqlOf }] = await Promise.all([
      import('../../questions/load-lexicon'),
      import('../../questions/wording/labels'),
      import('../../questions/sql/write-sql'),
    ]);
    const lexicon = await lexiconFor(await this.parts.search.finder());
    const sql = sqlOf(reading, lexicon);
    const inputs = tablesReadBy(sql, this.parts.catalog.mentionedIn(sql)).tables.map(versionOf);
    const { chart } = lexicon.analysis(reading) ?? {};
    const show = chart || isSummary(reading) ? 'chart' : 'table';
    return { title: new Labels(reading, lexicon).title, sql, inputs, reading, chart, assumed: [], show };
  }

  private async addItem(parts: Omit<QueryItem, 'id' | 'kind'>): Promise<void> {
    const [report, id] = [this.current ?? this.create(), newId()];
    this.change(report.id, ({ items }) => ({ items: [...items, { ...parts, id, kind: 'query' }] }));
    this.announceAdded(report);
    await this.refresh(report, id);
  }

  private announceAdded({ title }: Report): void {
    this.parts.status.announce(`Added to ${quoted(title)}.`);
  }

  private async checkWords(id: string): Promise<void> {
    const { catalog } = this.parts;
    const [{ rowsSeen }, { checkedWords, dataBehind }] = await Promise.all([
      import('../../reports/run-item'),
      import('../../reports/what-changed'),
    ]);
    for (const item of this.find(id)?.items ?? []) {
      const report = this.find(id);
      if (!item.words || !report) continue;
      const results = (item.kind === 'text' ? queryItems(report) : [item]).flatMap(
        ({ run }) => catalog.result(run?.resultId) ?? [],
      );
      const rows = (await Promise.all(results.map((result) => rowsSeen(catalog, result)))).flatMap((seen) => [
        ...seen.rows,
        [String(seen.result.rowCount)],
      ]);
      const [data, words] = [
        dataBehind(results, activeFilters(report)),
        this.find(id)?.items.find((one) => one.id === item.id)?.words,
      ];
      if (words) this.update(report, item.id, { words: checkedWords(words, data, rows) });
    }
  }

  private change(id: string, edit: (report: Report) => Partial<Report>): void {
    const report = this.find(id);
    if (report) this.records.put({ ...report, ...edit(report) });
  }

  /** Runs one piece of work at a time, and then drops the rows that no item has any more. */
  private inTurn(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { catalog } = this.parts;
    const { signal } = this.controller;
    this.state.setState(({ running }) => ({ running: running + 1 }));
    const done = this.queue
      .then(() => work(signal))
      .finally(() => {
        const used = new Set(this.records.all.flatMap(queryItems).map(({ run }) => run?.resultId));
        for (const table of catalog.all)
          if (isResult(table) && table.origin.inReport && !used.has(table.id)) catalog.remove(table.id);
        this.state.setState(({ running }) => ({ running: running - 1 }));
      });
    this.queue = done.catch(() => {});
    return done;
  }
}
