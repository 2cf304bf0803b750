import { useState } from 'react';
import { useStore } from 'zustand';
import { DEFAULT_CONNECTION, windowOf } from '../../models/model';
import { CLAUDE_COST } from '../../models/prices';
import { providerOf, PROVIDERS, type Connection } from '../../models/providers';
import { lastConnection, savedKey, tryConnection, type Role } from '../../workspace/models/connections';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Check, Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice, Spinner } from '../kit/Notice';
import { useWorkspace } from '../kit/workspace-context';

const ABOUT_EMBEDDINGS =
  "Optional. With it, each question and your table names, notes, verified queries and columns' common values are sent here, to be found by meaning. Searching a text column asks you first.";

interface Props {
  role: Role;
  /** The kind of provider to start on. */
  start?: 'anthropic' | 'openai';
  onBack?(): void;
}

function firstDraft(last: Connection, start = last.provider): Connection {
  if (last.provider === start) return last;
  const fresh =
    start === 'anthropic'
      ? DEFAULT_CONNECTION
      : { ...DEFAULT_CONNECTION, provider: start, baseUrl: PROVIDERS[1]!.baseUrl, name: '' };
  return { ...fresh, apiKey: savedKey(fresh.baseUrl).apiKey ?? '' };
}

const ClaudeKeyHelp = () => (
  <ol className="small key-help">
    <li>
      Make an account at{' '}
      <a href="https://platform.claude.com" target="_blank" rel="noreferrer">
        platform.claude.com
      </a>
      . It is apart from a Claude chat subscription.
    </li>
    <li>Under Billing, add a few dollars of credit. {CLAUDE_COST}</li>
    <li>Under API keys, create a key for one workspace, and paste it below.</li>
  </ol>
);

/** A provider's address, key and model. */
export default function ConnectionDialog({ role, start, onBack }: Props) {
  const { device } = useWorkspace();
  const current = useStore(device.connections.state, (state) => (role === 'model' ? state.current : state.embeddings));
  const [draft, setDraft] = useState<Connection>(() => firstDraft(current ?? lastConnection(role), start));
  const [remembered, setRemembered] = useState(() => savedKey(draft.baseUrl).remembered && draft.apiKey !== '');
  const [preset, setPreset] = useState(() => providerOf(draft));
  // The key goes out only on request or to the saved address, never to one that is half typed or about to change.
  const [trial, setTrial] = useState(current === draft ? { given: current, exercise: false } : undefined);
  const outcome = useLoaded(
    async (signal) => trial && tryConnection(role, trial.given, trial.exercise, signal),
    [trial],
  );
  const models = (trial?.given.baseUrl === draft.baseUrl && outcome.value?.models) || [];
  const edit = (change: Partial<Connection>) => setDraft({ ...draft, ...change });
  /** A key that was used with one address does not follow the user to another. */
  const moveTo = (baseUrl: string, change: Partial<Connection> = {}) => {
    const belongsToOld =
      change.provider !== undefined ||
      draft.apiKey === savedKey(draft.baseUrl).apiKey ||
      draft.apiKey === trial?.given.apiKey;
    edit({ ...change, baseUrl, apiKey: savedKey(baseUrl).apiKey ?? (belongsToOld ? '' : draft.apiKey) });
  };
  function pick(label: string) {
    const next = PROVIDERS.find((provider) => provider.label === label)!;
    setPreset(next);
    setTrial(undefined);
    moveTo(next.baseUrl, {
      provider: next.provider,
      name: next.provider === 'anthropic' ? DEFAULT_CONNECTION.name : '',
      contextTokens: undefined,
    });
  }
  const listedWindow = models.find(({ id }) => id === draft.name)?.contextTokens;
  const save = () =>
    device.connections.choose(role, { ...draft, contextTokens: draft.contextTokens ?? listedWindow }, remembered);
  const setName = (name: string) => edit({ name, contextTokens: preset.keyless ? draft.contextTokens : undefined });
  return (
    <Dialog
      title={role === 'model' ? 'Connect a model' : 'Embeddings'}
      action={{
        label: 'Save',
        disabled: !draft.name.trim() || (!draft.apiKey && !preset.keyless && draft.baseUrl === preset.baseUrl),
        run: save,
      }}
      extra={
        <>
          {onBack && <Button onClick={onBack}>Other choices</Button>}
          {current && <Button onClick={() => (device.connections.disconnect(role), closeDialog())}>Disconnect</Button>}
        </>
      }
    >
      {role === 'embeddings' && <p className="small muted">{ABOUT_EMBEDDINGS}</p>}
      {draft.provider === 'anthropic' && <ClaudeKeyHelp />}
      <div className="fields">
        <Field label="Provider">
          <select value={preset.label} onChange={(event) => pick(event.target.value)}>
            {PROVIDERS.filter((provider) => role === 'model' || !provider.noEmbeddings).map(({ label }) => (
              <option key={label}>{label}</option>
            ))}
          </select>
        </Field>
        <Field label="Base URL">
          <input type="url" value={draft.baseUrl} onChange={(event) => moveTo(event.target.value)} />
        </Field>
      </div>
      <Field
        label="API key"
        hint={`${preset.keyless ? 'Only if the server needs one. ' : ''}It is sent to that address and nowhere else.`}
      >
        <input
          data-first
          type="password"
          autoComplete="off"
          value={draft.apiKey}
          onChange={(event) => edit({ apiKey: event.target.value })}
        />
      </Field>
      {draft.provider === 'anthropic' && (
        <Field
          label="Workspace ID"
          hint="Only for a key that works in several workspaces. The Claude Console lists it under Workspaces."
        >
          <input
            placeholder="wrkspc_…"
            value={draft.workspaceId ?? ''}
            onChange={(event) => edit({ workspaceId: event.target.value })}
          />
        </Field>
      )}
      <Check
        label="Remember the key on this device"
        hint="Otherwise it is forgotten when this tab closes."
        checked={remembered}
        onChange={setRemembered}
      />
      <Field label="Model" hint={!models.length && 'Test the connection to choose from a list.'}>
        {models.length ? (
          <select value={draft.name} onChange={(event) => setName(event.target.value)}>
            {!models.some(({ id }) => id === draft.name) && <option>{draft.name}</option>}
            {models.map(({ id, label }) => (
              <option key={id} value={id}>
                {label}
              </option>
            ))}
          </select>
        ) : (
          <input value={draft.name} onChange={(event) => setName(event.target.value)} />
        )}
      </Field>
      {role === 'model' && draft.provider === 'openai' && (
        <Field
          label="Context size, in tokens"
          hint={preset.corsAdvice && 'As your server is set up. It cuts longer prompts short without saying so.'}
        >
          <input
            type="number"
            min={2048}
            placeholder={String(listedWindow ?? windowOf({ ...draft, contextTokens: undefined }))}
            value={draft.contextTokens ?? ''}
            onChange={(event) => edit({ contextTokens: Number(event.target.value) || undefined })}
          />
        </Field>
      )}
      <div className="row">
        <Button onClick={() => setTrial({ given: draft, exercise: true })}>Test connection</Button>
        {trial && outcome.loading && <Spinner />}
      </div>
      {outcome.error && <Notice tone="problem">{outcome.error}</Notice>}
      {trial?.exercise && outcome.value && !outcome.loading && (
        <Notice tone="success">
          {outcome.value.works ? `${trial.given.name} answered.` : 'Connected. Now choose a model.'}
        </Notice>
      )}
    </Dialog>
  );
}
