import { batchesOf, judgeWith } from '../../assistant/tasks/score-and-summarise';
import type { Catalog } from '../../catalog/catalog';
import type { Warning } from '../../catalog/warning';
import { ENCODER_NAME, type Encode } from '../../models/encoder/encoder';
import { EMBEDDING_BATCH } from '../../models/openai/embeddings';
import { Disclosure } from '../../privacy/disclosure';
import type { Privacy } from '../../privacy/privacy';
import { Embedder } from '../../search/embedder';
import { prepareSearches, type Scorer } from '../../search/semantic-scores';
import { topicScores } from '../../search/topic-scores';
import type { Store } from '../../storage/store';
import { quoted } from '../../text/wording';
import type { Device } from '../device';
import type { ModelRequests } from './model-requests';
import type { PageEncoder } from './page-encoder';
import type { TextConsent } from './text-consent';

export interface ScoringParts {
  store: Store;
  device: Device;
  catalog: Catalog;
  privacy: Privacy;
  requests: ModelRequests;
  consent: TextConsent;
  encoder: PageEncoder;
}

export function currentEmbedder({ device, store, requests }: ScoringParts): Embedder | undefined {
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

const inThePage = (encode: Encode): Scorer => ({
  id: ENCODER_NAME,
  most: 100_000,
  batches: (texts) => [texts],
  score: (topic, texts) => topicScores(topic, texts, encode),
});

/** Scores a query's searches by an embeddings endpoint if one is set, else by the page's encoder, the chat model or keywords. */
export async function prepareScores(parts: ScoringParts, sql: string, signal?: AbortSignal): Promise<Warning[]> {
  const { catalog, privacy, device, requests, consent, encoder } = parts;
  const [embedder, chat] = [currentEmbedder(parts), device.connections.state.getState().current];
  const disclosure = new Disclosure(privacy, signal);
  return prepareSearches(
    catalog,
    sql,
    {
      async scorerFor(table, column, topic) {
        const maySend = (embedder ?? chat) && (await disclosure.releases(table, column));
        if (embedder && maySend) return embeddingWith(embedder);
        const encode = await encoder.lend(`To find ${quoted(topic)} by meaning`, signal);
        if (typeof encode !== 'string') return inThePage(encode);
        if (maySend) return judgeWith(await requests.model(`Scoring ${column}`, signal));
        return (embedder ?? chat) ? `your privacy settings keep that text here, and ${encode}` : encode;
      },
      async consent({ id }, texts, topic) {
        const connection = embedder?.connection ?? chat;
        if (id === ENCODER_NAME || !connection) return true;
        const unsent = new Set(await embedder?.unsent(texts.values.map(([text]) => text)));
        const values = embedder ? texts.values.filter(([text]) => unsent.has(text)) : texts.values;
        return (
          !values.length ||
          consent.ask(
            connection,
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
