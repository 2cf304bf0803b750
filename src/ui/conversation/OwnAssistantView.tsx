import { Copy } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import type { Turn } from '../../assistant/conversation';
import { Button } from '../kit/Button';
import { Field } from '../kit/Field';
import { useLoaded } from '../kit/hooks';
import { Notice } from '../kit/Notice';
import { useLaunch, useWorkspace } from '../kit/workspace-context';

export default function OwnAssistantView({ turn }: { turn: Turn }) {
  const { modelSettings, ownAssistant, answers } = useWorkspace();
  const launch = useLaunch();
  const [reply, setReply] = useState('');
  const settings = useStore(modelSettings.state);
  const { value: prompt, loading } = useLoaded(
    (signal) => ownAssistant.prompt(turn, signal),
    [turn.steps.length, settings],
  );
  const error = turn.steps.at(-1)?.error;
  return (
    <>
      {error ? (
        <Notice tone="warning" detail={error}>
          That query failed. Give your assistant this follow-up.
        </Notice>
      ) : (
        <p>Give this prompt to any chat assistant, then paste its reply here.</p>
      )}
      <details className="small">
        <summary>Read the prompt</summary>
        <pre className="sent" tabIndex={0}>
          {prompt?.text}
        </pre>
      </details>
      <div>
        <Button icon={Copy} disabled={loading || !prompt} onClick={() => launch(ownAssistant.copy(turn, prompt!))}>
          {error ? 'Copy the follow-up' : 'Copy the prompt'}
        </Button>
      </div>
      <Field label="Its reply">
        <textarea rows={3} value={reply} onChange={(event) => setReply(event.target.value)} />
      </Field>
      <div className="row wrap">
        <Button look="primary" disabled={!reply.trim()} onClick={() => launch(ownAssistant.takeReply(turn, reply))}>
          Check and run
        </Button>
        <Button look="quiet" onClick={() => launch(answers.reread(turn))}>
          Let Quern try by itself
        </Button>
      </div>
    </>
  );
}
