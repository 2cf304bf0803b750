import { createStore } from 'zustand/vanilla';
import type { MeteredModel } from '../../assistant/metered-model';
import { Stopped, unlessStopped } from '../../engine/errors';
import type { Connection } from '../../models/model';
import { priced } from '../../models/prices';
import type { Texts } from '../../search/semantic-scores';

/** A column's text that is about to leave the browser. */
export interface Proposal {
  purpose: string;
  subject: string;
  rows: number;
  texts: number;
  tokens: number;
  dollars: number | null;
  to: string;
  /** What saying no does. */
  otherwise: string;
  answer(choice: boolean | 'cancel'): void;
}

export const sending = createStore(() => ({
  proposal: undefined as Proposal | undefined,
  progress: undefined as number | undefined,
  /** A script's standing answer, since it cannot click. */
  scripted: undefined as boolean | undefined,
}));

export const showProgress = (progress: number | undefined) => sending.setState({ progress });

export async function askToSend(
  connection: Connection,
  { table, column, values }: Texts,
  purpose: string,
  otherwise: string,
  signal?: AbortSignal,
): Promise<boolean> {
  const { scripted } = sending.getState();
  if (scripted !== undefined) return scripted;
  const tokens = Math.ceil(values.reduce((sum, [text]) => sum + Math.min(text.length, 2000) / 3.5 + 4, 200));
  // Output is a rating for each text, and some thinking for each batch.
  const usage = { input: tokens, output: values.length * 16 + 300, cacheRead: 0, cacheWrite: 0 };
  const choice = new Promise<boolean | 'cancel'>((answer) =>
    sending.setState({
      proposal: {
        purpose,
        otherwise,
        tokens,
        answer,
        subject: `${table.name}.${column}`,
        rows: values.reduce((sum, [, rows]) => sum + rows, 0),
        texts: values.length,
        dollars: priced(connection.name, usage).dollars,
        to: `${connection.name} at ${new URL(connection.baseUrl).host}`,
      },
    }),
  );
  const answer = await unlessStopped(choice, signal).finally(() => sending.setState({ proposal: undefined }));
  if (answer === 'cancel') throw new Stopped();
  return answer;
}

/** What a tool needs in order to send a column through the conversation's own model. */
export const sendingFor = (model: MeteredModel) => ({
  consent: (texts: Texts) => askToSend(model.client.connection, texts, 'To summarise it', "Don't send", model.signal),
  progress: showProgress,
});
