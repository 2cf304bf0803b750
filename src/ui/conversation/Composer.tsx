import { ArrowUp, Blocks, Square } from 'lucide-react';
import { useRef, useState, type KeyboardEvent, type Ref } from 'react';
import { useStore } from 'zustand';
import { counted, listed, quoted } from '../../text/wording';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { useAnswering, useHasModel, useLaunch, useTables, useWorkspace } from '../kit/workspace-context';

const PAUSE_MS = 150;

/** Lies under the question box, with the same text unseen, to underline parts of it. */
function MarkedText({ text, spans, ref }: { text: string; spans: [number, number][]; ref: Ref<HTMLDivElement> }) {
  return (
    <div ref={ref} className="marked-text" aria-hidden>
      {spans.map(([start, end], i) => (
        <span key={start}>
          {text.slice(spans[i - 1]?.[1] ?? 0, start)}
          <mark>{text.slice(start, end)}</mark>
        </span>
      ))}
      {spans.length > 0 && text.slice(spans.at(-1)?.[1])}
    </div>
  );
}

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
  const hasModel = useHasModel();
  const [typing, setTyping] = useState(false);
  // The choice is kept as its text, so that a list which arrives late cannot put another in its place.
  const [chosen, setChosen] = useState<string>();
  const marks = useRef<HTMLDivElement>(null);
  const { value: help } = useLoaded(
    async (signal) => {
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      return signal.aborted || waiting ? undefined : { typed: draft, ...(await suggestions.completions(draft)) };
    },
    [draft, tables],
  );
  const options = typing && draft ? (help?.questions ?? []) : [];
  const active = chosen === undefined ? -1 : options.indexOf(chosen);
  // A model may know the words that Quern does not.
  const unknown = hasModel
    ? []
    : (help?.unknown.filter(([, end]) => draft.startsWith(help.typed.slice(0, end + 1))) ?? []);

  function edit(text: string) {
    conversations.setDraft(text);
    setTyping(true);
    setChosen(undefined);
  }
  function send(question = draft) {
    if (busy || !question.trim()) return;
    launch(answers.ask(question));
    edit('');
  }
  function onKeyDown(event: KeyboardEvent) {
    const step = options.length ? { ArrowDown: 1, ArrowUp: -1 }[event.key] : undefined;
    const option = options[active];
    if (event.nativeEvent.isComposing) return;
    if (step) setChosen(options.at(active < 0 && step < 0 ? -1 : (active + step) % options.length));
    else if (event.key === 'Enter' && !event.shiftKey) send(option ?? draft);
    else if (event.key === 'Tab' && !event.shiftKey && option) edit(`${option.replace(/\?$/, '')} `);
    else return void (event.key === 'Escape' && setTyping(false));
    event.preventDefault();
  }
  return (
    <div className="composer">
      <div className="above-question">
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
        <p className="unknown-words small" role="status">
          {unknown.length > 0 &&
            `Quern does not know ${listed(
              unknown.map((span) => quoted(draft.slice(...span))),
              3,
            )}.`}
          {options.length > 0 && (
            <span className="visually-hidden">
              {` ${counted(options.length, 'suggestion')}. Use the arrow keys to choose one, then Enter to ask it or Tab to go on from it.`}
            </span>
          )}
        </p>
      </div>
      <div className="question-text">
        <MarkedText ref={marks} text={draft} spans={unknown} />
        <textarea
          aria-label="Ask a question"
          aria-autocomplete="list"
          aria-controls={options.length ? 'completions' : undefined}
          aria-activedescendant={active < 0 ? undefined : `completion-${active}`}
          placeholder={waiting ? 'Reply…' : 'Ask a question…'}
          rows={1}
          value={draft}
          onChange={(event) => edit(event.target.value)}
          onScroll={(event) => marks.current?.scrollTo(0, event.currentTarget.scrollTop)}
          onBlur={() => setTyping(false)}
          onKeyDown={onKeyDown}
        />
      </div>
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
