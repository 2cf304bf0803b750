import { batchesOf, judgeWith } from '../../assistant/tasks/score-and-summarise';
import type { Warning } from '../../catalog/warning';
import { EMBEDDING_BATCH } from '../../models/openai/embeddings';
import { Disclosure } from '../../privacy/disclosure';
import { Embedder } from '../../search/embedder';
import { prepareSearches, type Scorer } from '../../search/semantic-scores';
import { quoted } from '../../text/wording';
import type { Parts } from '../workspace';

export function currentEmbedder({ device, store, requests }: Parts): Embedder | undefined {
  const { embeddings } = device.connections.state.getState();
  return embeddings && new Embedder(embeddings, store, (url, body) => requests.record('Embeddings', url, body));
}

const embeddingWith = (embedder: Embedder): Scorer => ({
  id: `${embedder.connection.baseUrl} ${embedder.connection.name}`,
  most: 20_000,
  batches: (texts) => batchesOf(texts, () => 1, EMBEDDING_BATCH - 1),
  score: async (topic, texts, signal) =>
    (await embedder.similarities(topic, texts, signal)).map((score) => +score.toFixed(4)),
});

/** Scores a query's searches by embeddings if they are set, else by the chat model, else by keywords. */
export async function prepareScores(parts: Parts, sql: string, signal?: AbortSignal): Promise<Warning[]> {
  const { catalog, privacy, device, requests, consent } = parts;
  const [embedder, chat] = [currentEmbedder(parts), device.connections.state.getState().current];
  const disclosure = new Disclosure(privacy, signal);
  return prepareSearches(
    catalog,
    sql,
    {
      async scorerFor(table, column) {
        if (!embedder && !chat) return 'no model is connected';
        if (!(await disclosure.releases(table, column))) return 'your privacy settings keep that text here';
        return embedder ? embeddingWith(embedder) : judgeWith(await requests.model(`Scoring ${column}`, signal));
      },
      async consent(_, texts, topic) {
        const unsent = new Set(await embedder?.unsent(texts.values.map(([text]) => text)));
        const values = embedder ? texts.values.filter(([text]) => unsent.has(text)) : texts.values;
        return (
          !values.length ||
          consent.ask(
            embedder?.connection ?? chat!,
            { ...texts, values },
            `To find ${quoted(topic)} by meaning`,
            'Use keywords instead',
            signal,
          )
        );
      },
      progress: consent.showProgress,
    },
    signal,
  );
}
