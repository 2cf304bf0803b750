import { createStore } from 'zustand/vanilla';
import type { Catalog } from '../../catalog/catalog';
import { isResult, type Result } from '../../catalog/table';
import type { Knowledge, VerifiedQuery } from '../../knowledge/knowledge';
import { findByName } from '../../sql/names';
import { newId } from '../../storage/ids';
import { quoted } from '../../text/wording';
import type { Conversations } from '../asking/conversations';
import type { Device } from '../device';
import type { Editor } from '../editing/editor';
import type { Readable } from '../readable';
import type { Status } from '../status';

const load = () => import('../../knowledge/verified-queries');

interface Parts {
  device: Device;
  catalog: Catalog;
  knowledge: Knowledge;
  status: Status;
  conversations: Conversations;
  editor: Editor;
}

/** The team's vetted queries, and whether each still fits the tables. */
export class VerifiedQueries {
  readonly state: Readable<{ all: VerifiedQuery[] }>;
  /** Why each broken one is broken, by id. */
  readonly breakages = createStore(() => ({}) as Record<string, string | undefined>);
  private checkedFor = '';

  constructor(private readonly parts: Parts) {
    const { state } = parts.knowledge.verified;
    this.state = state;
    for (const watched of [parts.catalog.state, state])
      watched.subscribe(() => parts.status.launch(this.findBreakages()));
  }

  async save(query: VerifiedQuery): Promise<void> {
    const { catalog, knowledge } = this.parts;
    const id = query.id || newId();
    if ((findByName(knowledge.verified.all, query.name)?.id ?? id) !== id)
      throw new Error(`There is already a verified query called ${quoted(query.name)}.`);
    const problem = await (await load()).breakage(catalog, query);
    if (problem) throw new Error(`This SQL does not run: ${problem}`);
    knowledge.verified.put({ ...query, id });
  }

  remove({ id }: VerifiedQuery): void {
    this.parts.knowledge.verified.remove(id);
  }

  /** Runs one from its form. No model is involved. */
  run(query: VerifiedQuery, values: Record<string, string>): Promise<Result | undefined> {
    const { catalog, conversations, editor } = this.parts;
    const authorship = { author: 'user' as const, question: query.name, conversationId: conversations.current.id };
    return editor.runAndShow(async (signal) => (await load()).runVerified(catalog, query, values, authorship, signal));
  }

  async download(): Promise<void> {
    const { writeQueries } = await import('../../formats/notes/yaml');
    this.parts.device.download(
      new Blob([writeQueries(this.parts.knowledge.verified.all)], { type: 'text/yaml' }),
      'verified-queries.yml',
    );
  }

  private async findBreakages(): Promise<void> {
    const { catalog, knowledge } = this.parts;
    const { all } = knowledge.verified;
    // A new result under its own number cannot break a query.
    const tables = catalog.all.filter((table) => !isResult(table) || !/^result_\d+$/.test(table.name));
    const state = all.length ? JSON.stringify([tables.map(({ dataId, name }) => dataId + name), all]) : '';
    if (state === this.checkedFor) return;
    this.checkedFor = state;
    const { breakage } = await load();
    const found: [string, string | undefined][] = [];
    for (const query of all) if (state === this.checkedFor) found.push([query.id, await breakage(catalog, query)]);
    if (state === this.checkedFor) this.breakages.setState(Object.fromEntries(found), true);
  }
}
