export interface Provider {
  label: string;
  provider: Connection['provider'];
  baseUrl: string;
  /** The name that it takes the reply's length under. None is sent to a server that we do not know. */
  limit?: 'max_tokens' | 'max_completion_tokens';
  /** The window to assume when the model list does not give one. */
  contextTokens: number;
  keyless?: boolean;
  /** How to let a web page call it. */
  corsAdvice?: string;
  noEmbeddings?: boolean;
}

export const PROVIDERS: Provider[] = [
  {
    label: 'Claude',
    provider: 'anthropic',
    baseUrl: 'https://api.anthropic.com',
    contextTokens: 200_000,
    noEmbeddings: true,
  },
  {
    label: 'OpenAI',
    provider: 'openai',
    baseUrl: 'https://api.openai.com/v1',
    limit: 'max_completion_tokens',
    contextTokens: 128_000,
  },
  {
    label: 'Groq',
    provider: 'openai',
    baseUrl: 'https://api.groq.com/openai/v1',
    limit: 'max_completion_tokens',
    contextTokens: 32_000,
    noEmbeddings: true,
  },
  {
    label: 'Gemini',
    provider: 'openai',
    baseUrl: 'https://generativelanguage.googleapis.com/v1beta/openai',
    limit: 'max_tokens',
    contextTokens: 200_000,
  },
  {
    label: 'OpenRouter',
    provider: 'openai',
    baseUrl: 'https://openrouter.ai/api/v1',
    limit: 'max_tokens',
    contextTokens: 32_000,
  },
  {
    label: 'Ollama',
    provider: 'openai',
    baseUrl: 'http://localhost:11434/v1',
    limit: 'max_tokens',
    contextTokens: 4096,
    keyless: true,
    corsAdvice: "Set OLLAMA_ORIGINS to this page's origin and restart Ollama.",
  },
  {
    label: 'LM Studio',
    provider: 'openai',
    baseUrl: 'http://localhost:1234/v1',
    limit: 'max_tokens',
    contextTokens: 4096,
    keyless: true,
    corsAdvice: 'Turn on CORS in its server settings, or run: lms server start --cors',
  },
  { label: 'Another OpenAI-compatible server', provider: 'openai', baseUrl: '', contextTokens: 32_000, keyless: true },
];

export const providerOf = ({ provider, baseUrl }: Pick<Connection, 'provider' | 'baseUrl'>) =>
  provider === 'anthropic'
    ? PROVIDERS[0]!
    : (PROVIDERS.find(
        (known) => known.provider === provider && known.baseUrl === baseUrl.replace('127.0.0.1', 'localhost'),
      ) ?? PROVIDERS.at(-1)!);

export interface Connection {
  provider: 'anthropic' | 'openai' | 'browser';
  baseUrl: string;
  apiKey: string;
  name: string;
  /** The model's window in tokens, when the API or the user has given it. */
  contextTokens?: number;
  /** For a Claude key that is not scoped to one workspace. */
  workspaceId?: string;
}
