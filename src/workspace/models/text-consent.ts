import { createStore } from 'zustand/vanilla';
import type { MeteredModel } from '../../assistant/metered-model';
import type { TextSending } from '../../assistant/tools/tool';
import { Stopped, unlessStopped } from '../../engine/errors';
import { priced } from '../../models/prices';
import type { Connection } from '../../models/providers';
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
  answer: (choice: boolean | 'cancel') => void;
}

/** Asks the user before a whole column's text is sent, and shows it going. */
export class TextConsent {
  readonly state = createStore(() => ({
    proposal: undefined as Proposal | undefined,
    progress: undefined as number | undefined,
  }));
  private standingAnswer?: boolean;

  readonly showProgress = (progress: number | undefined) => this.state.setState({ progress });

  /** A script cannot answer a dialog, so it says beforehand whether text may be sent. */
  async answering<T>(answer: boolean, work: () => Promise<T>): Promise<T> {
    this.standingAnswer = answer;
    return work().finally(() => (this.standingAnswer = undefined));
  }

  async ask(
    connection: Connection,
    { table, column, values }: Texts,
    purpose: string,
    otherwise: string,
    signal?: AbortSignal,
  ): Promise<boolean> {
    if (this.standingAnswer !== undefined) return this.standingAnswer;
    const tokens = Math.ceil(values.reduce((sum, [text]) => sum + Math.min(text.length, 2000) / 3.5 + 4, 200));
    // Output is a rating for each text, and some thinking for each batch.
    const usage = { input: tokens, output: values.length * 16 + 300, cacheRead: 0, cacheWrite: 0 };
    const proposal = {
      purpose,
      otherwise,
      tokens,
      subject: `${table.name}.${column}`,
      rows: values.reduce((sum, [, rows]) => sum + rows, 0),
      texts: values.length,
      dollars: priced(connection.name, usage).dollars,
      to:
        connection.provider === 'browser'
          ? 'this browser’s own model'
          : `${connection.name} at ${new URL(connection.baseUrl).host}`,
    };
    const choice = new Promise<boolean | 'cancel'>((answer) =>
      this.state.setState({ proposal: { ...proposal, answer } }),
    );
    const answer = await unlessStopped(choice, signal).finally(() => this.state.setState({ proposal: undefined }));
    if (answer === 'cancel') throw new Stopped();
    return answer;
  }

  /** What a tool needs in order to send a column through the conversation's own model. */
  forSummaries({ client, signal }: MeteredModel): TextSending {
    return {
      consent: (texts) => this.ask(client.connection, texts, 'To summarise it', "Don't send", signal),
      progress: this.showProgress,
    };
  }
}
