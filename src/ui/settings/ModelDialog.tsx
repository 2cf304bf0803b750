import { useState } from 'react';
import { useStore } from 'zustand';
import type { Connection } from '../../models/model';
import { chooseModel, connection, disconnect, lastConnection, listModels, savedKey } from '../../workspace/connection';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { Check, Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';

export default function ModelDialog() {
  const { current } = useStore(connection);
  const [draft, setDraft] = useState<Connection>(() => current ?? lastConnection());
  const [remembered, setRemembered] = useState(() => savedKey(draft.baseUrl).remembered);
  // The key goes out only on request or to the saved address, never to one that is half typed or about to change.
  const [asked, setAsked] = useState(current);
  const models = useLoaded(async (signal) => (asked ? listModels(asked, signal) : []), [asked]);
  const edit = (change: Partial<Connection>) => setDraft({ ...draft, ...change });
  const listed = models.value ?? [];
  const save = () =>
    chooseModel({ ...draft, contextTokens: listed.find(({ id }) => id === draft.name)?.contextTokens }, remembered);
  return (
    <Dialog
      title="Connect a model"
      action={{ label: 'Save', disabled: !draft.name.trim(), run: save }}
      extra={current && <Button onClick={() => (disconnect(), closeDialog())}>Disconnect</Button>}
    >
      <Field label="API key" hint="From the Claude Console. It is sent only to the address below.">
        <input
          data-first
          type="password"
          autoComplete="off"
          value={draft.apiKey}
          onChange={(event) => edit({ apiKey: event.target.value })}
        />
      </Field>
      <Check
        label="Remember the key on this device"
        hint="Otherwise it is forgotten when this tab closes."
        checked={remembered}
        onChange={setRemembered}
      />
      <Field label="Model">
        {listed.length ? (
          <select value={draft.name} onChange={(event) => edit({ name: event.target.value })}>
            {!listed.some(({ id }) => id === draft.name) && <option>{draft.name}</option>}
            {listed.map(({ id, label }) => (
              <option key={id} value={id}>
                {label}
              </option>
            ))}
          </select>
        ) : (
          <input value={draft.name} onChange={(event) => edit({ name: event.target.value })} />
        )}
      </Field>
      <Field label="Base URL" hint="Change this only for a company proxy.">
        <input type="url" value={draft.baseUrl} onChange={(event) => edit({ baseUrl: event.target.value })} />
      </Field>
      <div>
        <Button onClick={() => setAsked({ ...draft })}>List models</Button>
      </div>
      {models.error && <Notice tone="warning">{models.error}</Notice>}
    </Dialog>
  );
}
