import type { Catalog } from '../catalog/catalog';
import type { Table } from '../catalog/table';
import type { Session } from '../engine/session';
import { quoteName, quoteText } from '../sql/quote';
import type { Change } from '../storage/store';

const BATCH = 2000;

/** Which of these texts are a cell of some data table. */
async function stillHeld(catalog: Catalog, texts: string[]): Promise<Set<string>> {
  const held = new Set<string>();
  const seen = new Set<string>();
  // A table may be replaced meanwhile, and then its new rows count.
  const next = () => catalog.dataTables.find(({ dataId }) => !seen.has(dataId));
  for (let table = next(); table; table = next()) {
    seen.add(table.dataId);
    for (const { name } of table.columns.filter(({ type }) => type === 'VARCHAR')) {
      const open = texts.filter((text) => !held.has(text));
      for (let at = 0; at < open.length && catalog.get(table.id)?.dataId === table.dataId; at += BATCH) {
        const list = `[${open
          .slice(at, at + BATCH)
          .map(quoteText)
          .join(', ')}]`;
        const find = (session: Session, named: Table) =>
          session.rows<[string]>(
            `SELECT DISTINCT ${quoteName(name)} FROM ${quoteName(named.name)} WHERE ${quoteName(name)} IN (SELECT unnest(${list}))`,
          );
        // A score that is dropped in error is only paid for again.
        for (const [text] of await catalog.with(table, find, { background: true }).catch(() => [])) held.add(text);
      }
    }
  }
  return held;
}

/** An embedding's key is "vector/address model/text", and a model's name may have one slash of its own. */
function textsOfKey(key: string): string[] {
  const parts = key.slice(key.indexOf(' ') + 1).split('/');
  return [parts.slice(1).join('/'), parts.slice(2).join('/')].filter(Boolean);
}

/** Forgets the cached scores and embeddings of every text that no data table holds any more. */
export async function sweepScores(catalog: Catalog): Promise<void> {
  const { store } = catalog;
  const topics = (await store.entries('scores', 'topic/')).map(([key]) => key.slice('topic/'.length));
  const vectors = (await store.entries('scores', 'vector/')).map(([key]) => ({ key, texts: textsOfKey(key) }));
  const scored = await Promise.all(topics.map((topic) => catalog.scoresOf(topic)));
  const texts = new Set([
    ...scored.flatMap((scores) => [...scores.keys()]),
    ...vectors.flatMap((vector) => vector.texts),
  ]);
  const held = await stillHeld(catalog, [...texts]);
  for (const topic of topics) {
    const gone = (text: string) => texts.has(text) && !held.has(text);
    catalog.setScores(topic, new Map([...(await catalog.scoresOf(topic))].filter(([text]) => !gone(text))));
  }
  store.write(
    ...vectors
      .filter((vector) => !vector.texts.some((text) => held.has(text)))
      .map(({ key }): Change => ['scores', key]),
  );
}
