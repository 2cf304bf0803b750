import {
  Check,
  ChevronDown,
  Eye,
  FileCode,
  FileText,
  MessageSquareText,
  Pencil,
  SquarePen,
  Trash2,
} from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { useStore } from 'zustand';
import { ImportList } from '../data/ImportList';
import { Button } from '../kit/Button';
import { Menu } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { useAnswering, useLaunch, useWorkspace } from '../kit/workspace-context';
import { openSent } from '../settings/dialogs';
import { Composer } from './Composer';
import './conversation.css';
import { Starters } from './Questions';
import { TurnView } from './TurnView';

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
      label: 'Export as a report (HTML)',
      icon: FileText,
      run: () =>
        launch(
          import('../chart/pictures').then(({ chartMarkup }) =>
            workspace.exports.downloadPage((table) => chartMarkup(workspace, table)),
          ),
        ),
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

/** The tables of the files that have just been added. */
const useFreshTables = () => useStore(useWorkspace().imports.state).jobs.flatMap((job) => job.tableIds);

function Turns() {
  const { conversations } = useWorkspace();
  const turns = useStore(conversations.state, (state) => state.turns);
  const [hidden, setHidden] = useState(Math.max(0, turns.length - RECENT_TURNS));
  const fresh = useFreshTables();
  const scroller = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  useEffect(() => {
    const element = scroller.current!;
    following.current = true;
    const observer = new ResizeObserver(() => following.current && element.scrollTo({ top: element.scrollHeight }));
    observer.observe(element.firstElementChild!);
    return () => observer.disconnect();
  }, [turns.length]);
  // Growth is followed until the user scrolls away or opens something.
  return (
    <div
      className="scroll"
      ref={scroller}
      onWheel={() => (following.current = false)}
      onPointerDown={() => (following.current = false)}
    >
      <div className="turns" role="log" aria-label="Questions and answers">
        {hidden > 0 && (
          <Button look="quiet" onClick={() => setHidden(Math.max(0, hidden - 50))}>
            Show earlier questions ({hidden})
          </Button>
        )}
        {turns.slice(hidden).map((turn) => (
          <TurnView key={turn.id} turn={turn} />
        ))}
        {!turns.length && (
          <div className="empty">
            <MessageSquareText aria-hidden />
            <p>Ask about your data in your own words.</p>
            <Starters tableIds={fresh} />
          </div>
        )}
      </div>
    </div>
  );
}

export function ConversationPane() {
  const { conversations } = useWorkspace();
  const id = useStore(conversations.state, (state) => state.current.id);
  const started = useStore(conversations.state, (state) => state.turns.length > 0);
  const fresh = useFreshTables();
  return (
    <section className="pane conversation" aria-label="Conversation">
      <Title />
      <Turns key={id} />
      <div className="below stack tight">
        <ImportList />
        {started && fresh.length > 0 && <Starters tableIds={fresh} />}
        <Composer />
      </div>
    </section>
  );
}
