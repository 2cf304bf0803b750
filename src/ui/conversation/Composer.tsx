import { ArrowUp, Blocks, Square } from 'lucide-react';
import { useState, type KeyboardEvent } from 'react';
import { useStore } from 'zustand';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { useAnswering, useLaunch, useTables, useWorkspace } from '../kit/workspace-context';

const PAUSE_MS = 150;

export function Composer() {
  const { conversations, suggestions, answers, readings } = useWorkspace();
  const launch = useLaunch();
  const draft = useStore(conversations.state, (state) => state.draft);
  const busy = useAnswering();
  const waiting = useStore(
    conversations.state,
    ({ turns }) => turns.at(-1)?.status === 'waiting' && turns.at(-1)?.waiting?.kind !== 'relay',
  );
  const tables = useTables();
  const [typing, setTyping] = useState(false);
  const [active, setActive] = useState(-1);
  const { value } = useLoaded(
    async (signal) => {
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      return signal.aborted || !typing || waiting ? [] : suggestions.completions(draft);
    },
    [draft, typing, tables],
  );
  const options = typing && draft ? (value ?? []) : [];

  function send(question = draft) {
    if (busy || !question.trim()) return;
    launch(answers.ask(question));
    conversations.setDraft('');
    setActive(-1);
  }
  function onKeyDown(event: KeyboardEvent) {
    const step = options.length ? { ArrowDown: 1, ArrowUp: -1 }[event.key] : undefined;
    if (event.nativeEvent.isComposing) return;
    if (step)
      setActive(active < 0 && step < 0 ? options.length - 1 : (active + step + options.length) % options.length);
    else if (event.key === 'Enter' && !event.shiftKey) send(options[active] ?? draft);
    else return void (event.key === 'Escape' && setTyping(false));
    event.preventDefault();
  }
  return (
    <div className="composer">
      {options.length > 0 && (
        <ul id="completions" className="list menu completions" role="listbox" aria-label="Suggestions">
          {options.map((option, i) => (
            <li
              key={option}
              id={`completion-${i}`}
              className="menu-item"
              role="option"
              aria-selected={i === active}
              onPointerDown={(event) => event.preventDefault()}
              onClick={() => send(option)}
            >
              {option}
            </li>
          ))}
        </ul>
      )}
      <textarea
        aria-label="Ask a question"
        aria-autocomplete="list"
        aria-controls={options.length ? 'completions' : undefined}
        aria-activedescendant={options[active] && `completion-${active}`}
        placeholder={waiting ? 'Reply…' : 'Ask a question…'}
        rows={1}
        value={draft}
        onChange={(event) => (conversations.setDraft(event.target.value), setTyping(true), setActive(-1))}
        onBlur={() => setTyping(false)}
        onKeyDown={onKeyDown}
      />
      {!draft && !busy && tables.length > 0 && (
        <Button icon={Blocks} label="Build a question from parts" onClick={() => launch(readings.build())} />
      )}
      {busy ? (
        <Button icon={Square} onClick={() => launch(answers.stop())}>
          Stop
        </Button>
      ) : (
        <Button look="primary" icon={ArrowUp} label="Send" disabled={!draft.trim()} onClick={() => send()} />
      )}
    </div>
  );
}
