import { ArrowUp, Square } from 'lucide-react';
import { useStore } from 'zustand';
import { ask, asking, stopAsking } from '../../workspace/ask';
import { conversations, setDraft } from '../../workspace/conversations';
import { launch } from '../../workspace/status';
import { Button } from '../kit/Button';

export function Composer() {
  const draft = useStore(conversations, (state) => state.draft);
  const busy = useStore(asking, (state) => state.turnId !== undefined);
  const waiting = useStore(conversations, (state) => state.turns.at(-1)?.status === 'waiting');
  function send() {
    if (busy || !draft.trim()) return;
    launch(ask(draft));
    setDraft('');
  }
  return (
    <div className="composer">
      <textarea
        aria-label="Ask a question"
        placeholder={waiting ? 'Reply…' : 'Ask a question…'}
        rows={1}
        value={draft}
        onChange={(event) => setDraft(event.target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
          event.preventDefault();
          send();
        }}
      />
      {busy ? (
        <Button icon={Square} onClick={stopAsking}>
          Stop
        </Button>
      ) : (
        <Button look="primary" icon={ArrowUp} label="Send" disabled={!draft.trim()} onClick={send} />
      )}
    </div>
  );
}
