import { Settings, Sparkles } from 'lucide-react';
import { lazy } from 'react';
import { useStore } from 'zustand';
import { connection } from '../../workspace/connection';
import { status } from '../../workspace/status';
import { catalog } from '../../workspace/workspace';
import { Button } from '../kit/Button';
import { openDialog } from '../kit/Dialog';
import { useTables } from '../kit/hooks';
import '../kit/theme';

const ModelDialog = lazy(() => import('../settings/ModelDialog'));
const SettingsDialog = lazy(() => import('../settings/SettingsDialog'));

export const openModelDialog = () => openDialog(<ModelDialog />);

function SaveStatus() {
  const { writing, storageProblem } = useStore(status);
  const saving = useStore(catalog.state, (state) => state.saving > 0);
  if (!useTables().length && !storageProblem) return null;
  return (
    <span className="save-status small muted" title={storageProblem}>
      {storageProblem ? 'Not saved' : saving || writing ? 'Saving…' : 'Saved'}
    </span>
  );
}

export function Header() {
  const model = useStore(connection, (state) => state.current?.name);
  return (
    <header className="top row">
      <img src="./icon.svg" alt="" width={22} height={22} />
      <h1>Quern</h1>
      <SaveStatus />
      <span className="grow" />
      <Button look="quiet" icon={Sparkles} className="model-button" onClick={openModelDialog}>
        <span className="truncate">{model ?? 'Connect a model'}</span>
      </Button>
      <Button icon={Settings} label="Settings" onClick={() => openDialog(<SettingsDialog />)} />
    </header>
  );
}
