import {
  CircleQuestionMark,
  FileText,
  GraduationCap,
  MessageCircle,
  Settings,
  Sparkles,
  type LucideIcon,
} from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import { formatDollars, inputTokens } from '../../models/prices';
import { numberText } from '../../text/locale';
import { totalUsage } from '../../workspace/asking/conversations';
import { Button } from '../kit/Button';
import { Deferred } from '../kit/Deferred';
import { useTables, useWorkspace } from '../kit/workspace-context';
import { openModelDialog, openSent, openSettings } from '../settings/dialogs';
import { usePage } from './page-context';
import '../kit/theme';

const WorkspaceMenu = lazy(() => import('./WorkspaceMenu'));

function Spending() {
  const { conversations } = useWorkspace();
  const total = useStore(conversations.state, (state) => {
    const usage = totalUsage(state);
    return (
      usage &&
      (usage.dollars === null
        ? `${numberText(inputTokens(usage) + usage.output)} tokens`
        : formatDollars(usage.dollars))
    );
  });
  return (
    total && (
      <Button look="quiet" title="What this conversation has cost, and what was sent" onClick={() => openSent()}>
        {total}
      </Button>
    )
  );
}

function SaveStatus() {
  const { status, tables } = useWorkspace();
  const { writing, storageProblem } = useStore(status.state);
  const saving = useStore(tables.state, (state) => state.saving > 0);
  if (!useTables().length && !storageProblem) return null;
  return (
    <span className="save-status small muted" title={storageProblem}>
      {storageProblem ? 'Not saved' : saving || writing ? 'Saving…' : 'Saved'}
    </span>
  );
}

function EngineDownload() {
  const fraction = useStore(usePage().engineDownload, (state) => state.fraction);
  return (
    fraction !== undefined && (
      <label className="engine-download row small muted">
        <span className="wide-only">Getting ready: {Math.round(fraction * 100)}%</span>
        <progress aria-label="Downloading the database engine" value={fraction} />
      </label>
    )
  );
}

function Places() {
  const { reports, status } = useWorkspace();
  const here = useStore(status.state, (state) => state.place);
  const hasWork = [useTables().length, useStore(reports.saved).all.length, here === 'Report'].some(Boolean);
  const place = (name: typeof here, icon: LucideIcon) => (
    <Button
      look="quiet"
      icon={icon}
      aria-label={name}
      aria-current={name === here ? 'page' : undefined}
      onClick={() => status.go(name)}
    >
      <span className="wide-only">{name}</span>
    </Button>
  );
  return (
    <nav className="places row" aria-label="Places">
      {(hasWork || here !== 'Ask') && place('Ask', MessageCircle)}
      {hasWork && place('Report', FileText)}
      {place('Learn', GraduationCap)}
      {place('Help', CircleQuestionMark)}
    </nav>
  );
}

export function Header() {
  const page = usePage();
  const { device } = useWorkspace();
  const model = useStore(device.connections.state, (state) =>
    state.usesOwnAssistant ? 'My own assistant' : state.current?.name,
  );
  const open = useStore(page.state, (state) => state.phase === 'open');
  return (
    <header className="top row" inert={!open}>
      <img src="./icon.svg" alt="" width={22} height={22} />
      <h1>Quern</h1>
      {open && (
        <Deferred fallback={null}>
          <WorkspaceMenu />
        </Deferred>
      )}
      <SaveStatus />
      <EngineDownload />
      <span className="grow" />
      {open && <Places />}
      <span className="grow" />
      <Spending />
      <Button
        look="quiet"
        icon={Sparkles}
        className="shrinks"
        aria-label={model ?? 'Connect a model'}
        onClick={openModelDialog}
      >
        <span className="truncate wide-only">{model ?? 'Connect a model'}</span>
      </Button>
      <Button icon={Settings} label="Settings" onClick={openSettings} />
    </header>
  );
}
