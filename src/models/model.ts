import { providerOf, type Connection } from './providers';
import type { SentItem } from './sent-item';

export interface Call {
  id: string;
  name: string;
  input: unknown;
}

export interface CallResult {
  id: string;
  content: string;
  failed?: boolean;
  holds?: SentItem[];
}

export interface UserMessage {
  role: 'user';
  results?: CallResult[];
  /** `cache` marks the end of a prefix that other conversations can share. A text without `holds` is all the user's. */
  texts?: { text: string; cache?: boolean; holds?: SentItem[] }[];
}

export interface AssistantMessage {
  role: 'assistant';
  text: string;
  calls: Call[];
  /** Whether its one call is a query that it wrote as text. */
  written?: boolean;
  /** The provider's own form, with its signed thinking, to be sent back unchanged. Without it, text and calls are. */
  original?: { provider: string; content: unknown };
}

export type Message = UserMessage | AssistantMessage;

export interface ToolSpec {
  name: string;
  description: string;
  schema: Record<string, unknown>;
}

export interface Request {
  system: string;
  tools: ToolSpec[];
  messages: Message[];
  /** Allows a much longer reply, after one was cut off. */
  roomy?: boolean;
}

export interface Usage {
  input: number;
  output: number;
  cacheRead: number;
  cacheWrite: number;
  /** Null when a model's price is not known. */
  dollars: number | null;
  /** What counts towards the cap when part of the price is not known. */
  atMost?: number;
}

export interface Listeners {
  signal?: AbortSignal;
  /** The reply's text so far. */
  onText?: (text: string) => void;
  /** Called once for each request that is billed, even if it then fails. */
  onUsage?: (usage: Usage) => void;
  /** Something that the user should know about how the model is being used. */
  onNotice?: (text: string) => void;
  /** The exact body of each request. */
  onSent?: (url: string, body: string) => void;
}

export interface Model {
  readonly connection: Connection;
  /** The tokens that one request may have, as far as is known so far. */
  readonly window: number;
  /** Resolves with a complete reply, or rejects with a ModelError. */
  send(request: Request, listeners: Listeners): Promise<AssistantMessage>;
  list(signal?: AbortSignal): Promise<{ id: string; label: string; contextTokens?: number }[]>;
}

export const DEFAULT_CONNECTION: Connection = {
  provider: 'anthropic',
  baseUrl: 'https://api.anthropic.com',
  apiKey: '',
  name: 'claude-sonnet-5-5',
};

/** The model inside the browser. It has no address, and nothing sent to it leaves the device. */
export const BROWSER_CONNECTION: Connection = {
  provider: 'browser',
  baseUrl: '',
  apiKey: '',
  name: 'This browser’s model',
  contextTokens: 4096,
};

/** A model's window, or a safe guess at it. */
export const windowOf = (connection: Connection) => connection.contextTokens ?? providerOf(connection).contextTokens;

/** Each provider's code loads on first use. */
export async function connect(connection: Connection): Promise<Model> {
  if (connection.provider === 'browser') return new (await import('./browser-model')).BrowserModel(connection);
  return connection.provider === 'anthropic'
    ? new (await import('./anthropic')).AnthropicModel(connection)
    : new (await import('./openai/chat')).OpenAiModel(connection);
}
