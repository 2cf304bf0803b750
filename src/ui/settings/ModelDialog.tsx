import { ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { CLAUDE_COST } from '../../models/prices';
import { providerOf, type Connection } from '../../models/providers';
import { browserModelAvailability } from '../../workspace/models/connections';
import { Button } from '../kit/Button';
import { closeDialog, Dialog } from '../kit/Dialog';
import { useLoaded } from '../kit/hooks';
import { useWorkspace } from '../kit/workspace-context';
import { BrowserModelDialog } from './BrowserModelDialog';
import { SignInDialog } from './SignInDialog';
import ConnectionDialog from './ConnectionDialog';
import './models.css';

type Route = Connection['provider'] | 'openRouter';

interface ChoiceProps {
  title: string;
  cost: string;
  leaves: string;
  inUse: boolean;
  /** Why it cannot be chosen. */
  barred?: string;
  onChoose(): void;
}

const Choice = ({ title, cost, leaves, inUse, barred, onChoose }: ChoiceProps) => (
  <li>
    <button type="button" className="route row" disabled={Boolean(barred)} onClick={onChoose}>
      <span className="grow">
        <strong>{title}</strong> {inUse && <span className="badge accent">In use</span>}
        <span className="small">{barred ?? cost}</span>
        {!barred && <span className="small muted">{leaves}</span>}
      </span>
      {!barred && <ChevronRight aria-hidden />}
    </button>
  </li>
);

/** The ways to get a model, and then the one that is chosen. */
export default function ModelDialog() {
  const { device, modelSettings } = useWorkspace();
  const { current, usesOwnAssistant } = useStore(device.connections.state);
  const [route, setRoute] = useState<Route>();
  const { value: availability } = useLoaded(browserModelAvailability, []);
  const shared =
    useStore(modelSettings.state).privacy === 'schema'
      ? 'your table and column names'
      : 'your table and column names, a few rows and small results';
  const inUse: Route | undefined =
    current && providerOf(current).label === 'OpenRouter' ? 'openRouter' : current?.provider;
  const choice = (own: Route) => ({
    inUse: inUse === own,
    onChoose: () => setRoute(own === 'openRouter' && inUse === own ? 'openai' : own),
  });
  const back = () => setRoute(undefined);
  if (route === 'openRouter') return <SignInDialog onBack={back} />;
  if (route === 'browser') return <BrowserModelDialog isDownloaded={availability === 'available'} onBack={back} />;
  if (route) return <ConnectionDialog role="model" start={route} onBack={back} />;
  return (
    <Dialog
      title="Connect a model"
      extra={
        (current ?? usesOwnAssistant) ? (
          <Button onClick={() => (device.connections.disconnect('model'), closeDialog())}>Disconnect</Button>
        ) : undefined
      }
    >
      <p className="small muted">
        Quern answers everyday questions by itself, and a model handles the rest. It is shown your questions, {shared},
        never your files.
      </p>
      <ul className="list stack tight">
        <Choice
          title="Sign in with OpenRouter"
          cost="Free, for about 20 questions a day. No key to copy."
          leaves="What it is shown goes to OpenRouter and a provider, which may keep it."
          {...choice('openRouter')}
        />
        <Choice
          title="This browser’s own model"
          cost={`Free, but small and less often right.${availability === 'available' ? '' : ' It needs a large download.'}`}
          leaves="Nothing leaves this device."
          barred={
            (availability ?? 'unavailable') === 'unavailable'
              ? 'Not available here. It needs a recent desktop Chrome and 22 GB of free disk.'
              : undefined
          }
          {...choice('browser')}
        />
        <Choice
          title="A Claude key"
          cost={CLAUDE_COST}
          leaves="What it is shown goes to Anthropic."
          {...choice('anthropic')}
        />
        <Choice
          title="Another provider"
          cost="OpenAI, Gemini or Groq at their prices; Ollama or LM Studio free."
          leaves="What it is shown goes only to the address that you enter."
          {...choice('openai')}
        />
        <Choice
          title="My own chat assistant"
          cost="No extra cost. You copy a prompt there, and paste its reply here."
          leaves="Only the prompt that you copy leaves, and you can read it first."
          inUse={usesOwnAssistant}
          onChoose={() => (device.connections.chooseOwnAssistant(), closeDialog())}
        />
      </ul>
    </Dialog>
  );
}
