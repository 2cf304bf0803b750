import { Check, ChevronDown, Eye, FileCode, FileText, Pencil, SquarePen, Trash2 } from 'lucide-react';
import { lazy, useEffect, useRef, useState } from 'react';
import { useStore } from 'zustand';
import { ImportList } from '../data/ImportList';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { Menu } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { useAnswering, useDataTables, useLaunch, useWorkspace } from '../kit/workspace-context';
import { openSent } from '../settings/dialogs';
import { Composer } from './Composer';
import { Starters } from './Questions';
import { TurnView } from './TurnView';
import './conversation.css';

const Overview = lazy(() => import('../reading/Overview'));

const RECENT_TURNS = 12;

function Title() {
  const launch = useLaunch();
  const workspace = useWorkspace();
  const { conversations } = workspace;
  const saved = useStore(conversations.state, (state) => state.saved);
  const current = useStore(conversations.state, (state) => state.current);
  const busy = useAnswering();
  const items = [
    ...saved.toReversed().map(({ id, title }) => ({
      label: title || 'New conversation',
      icon: id === current.id ? Check : undefined,
      run: () => launch(conversations.switchTo(id)),
    })),
    saved.length > 0 && ('line' as const),
    {
      label: 'Export as a page (HTML)',
      icon: FileText,
      run: () => launch(workspace.exports.downloadPage()),
    },
    { label: 'Export as a script (SQL)', icon: FileCode, run: () => launch(workspace.exports.downloadScript()) },
    { label: 'What was sent', icon: Eye, run: () => openSent() },
    {
      label: 'Rename conversation',
      icon: Pencil,
      disabled: !current.title,
      run: () =>
        askName({
          title: 'Rename conversation',
          initial: current.title,
          save: (title) => conversations.save({ ...current, title }),
        }),
    },
    {
      label: 'Delete conversation',
      icon: Trash2,
      danger: true,
      disabled: !current.title,
      run: () =>
        confirm('Delete this conversation?', 'Its questions and answers go. Its results stay.', 'Delete', () =>
          conversations.remove(current.id),
        ),
    },
  ];
  return (
    <div className="bar">
      <Menu items={items}>
        <Button look="quiet" className="conversation-title" title="Conversations" disabled={busy}>
          <span className="truncate">{current.title || 'New conversation'}</span>
          <ChevronDown aria-hidden />
        </Button>
      </Menu>
      <span className="grow" />
      <Button
        icon={SquarePen}
        label="Start a new conversation"
        disabled={busy || !current.title}
        onClick={() => launch(conversations.switchTo())}
      />
    </div>
  );
}

function Beginning({ tableIds }: { tableIds: string[] }) {
  return (
    <div className="stack">
      <p className="muted">Ask about your data in your own words.</p> <Starters tableIds={tableIds} />{' '}
      <Deferred fallback={null}>
        {' '}
        <Overview key={tableIds.join()} tableIds={tableIds} />{' '}
      </Deferred>
    </div>
  );
}

/** Once there are questions, the overview waits above them. */
function FoldedOverview() {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary className="small muted">Overview of the data</summary>
      {open && (
        <Deferred fallback={null}>
          <Overview tableIds={[]} />
        </Deferred>
      )}
    </details>
  );
}

/** The tables of files added since the last question. */
function useUnaskedTables(lastAsked = 0): string[] {
  const { jobs } = useStore(useWorkspace().imports.state);
  return jobs.flatMap((job) => (job.startedAt > lastAsked ? job.tableIds : []));
}

function Turns() {
  const { conversations } = useWorkspace();
  const turns = useStore(conversations.state, (state) => state.turns);
  const [hidden, setHidden] = useState(Math.max(0, turns.length - RECENT_TURNS));
  const fresh = useUnaskedTables(turns.at(-1)?.createdAt);
  const hasData = useDataTables().length > 0;
  const scroller = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  useEffect(() => {
    const element = scroller.current!;
    following.current = turns.length > 0;
    const observer = new ResizeObserver(() => following.current && element.scrollTo({ top: element.scrollHeight }));
    observer.observe(element.firstElementChild!);
    return () => observer.disconnect();
  }, [turns.length, fresh.length]);
  // Growth is followed until the user scrolls away or opens something.
  return (
    <div
      className="scroll"
      ref={scroller}
      onWheel={() => (following.current = false)}
      onPointerDown={() => (following.current = false)}
    >
      <div className="turns">
        {turns.length > 0 && hasData && <FoldedOverview />}
        <div className="log" role="log" aria-label="Questions and answers">
          {' '}
          {hidden > 0 && (
            <Button look="quiet" onClick={() => setHidden(Math.max(0, hidden - 50))}>
              Show earlier questions ({hidden})
            </Button>
          )}
          {turns.slice(hidden).map((turn) => (
            <TurnView key={turn.id} turn={turn} />
          ))}
        </div>
        {(!turns.length || fresh.length > 0) && <Beginning tableIds={fresh} />}
      </div>
    </div>
  );
}

export function ConversationPane() {
  const { conversations } = useWorkspace();
  const id = useStore(conversations.state, (state) => state.current.id);

  return (
    <section className="pane conversation" aria-label="Conversation">
      <Title />
      <Turns key={id} />
      <div className="below stack tight">
        <ImportList />

        <Composer />
      </div>
    </section>
  );
}
