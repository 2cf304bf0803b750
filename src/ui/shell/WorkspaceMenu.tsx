import { Check, ChevronDown, Download, HardDrive, Pencil, Plus, Trash2, Upload } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { listWorkspaces } from '../../storage/workspace-list';
import { launch, status } from '../../workspace/status';
import { workspaceId } from '../../workspace/workspace';
import {
  createWorkspace,
  exportWorkspace,
  removeWorkspace,
  renameWorkspace,
  switchWorkspace,
} from '../../workspace/page/page';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Menu } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { openStorage } from '../settings/dialogs';
import { pickFiles } from './FileDrop';

export default function WorkspaceMenu() {
  const name = useStore(status, (state) => state.name);
  const [looks, setLooks] = useState(0);
  const { value: all = [] } = useLoaded(listWorkspaces, [name, looks]);

  const items = [
    ...all.map((other) => ({
      label: other.id === workspaceId ? name : other.name,
      icon: other.id === workspaceId ? Check : undefined,
      run: () => other.id === workspaceId || launch(switchWorkspace(other.id)),
    })),
    {
      label: 'New workspace',
      icon: Plus,
      run: () => askName({ title: 'New workspace', initial: '', save: createWorkspace }),
    },
    'line' as const,
    {
      label: 'Rename workspace',
      icon: Pencil,
      run: () => askName({ title: 'Rename workspace', initial: name, save: renameWorkspace }),
    },
    { label: 'Export workspace', icon: Download, run: () => launch(exportWorkspace()) },
    { label: 'Import a workspace', icon: Upload, run: () => pickFiles() },
    { label: 'Storage', icon: HardDrive, run: openStorage },
    {
      label: 'Delete workspace',
      icon: Trash2,
      danger: true,
      run: () =>
        confirm(
          `Delete ${name}?`,
          'Its tables, results, notes and conversations go for good. Your own files are not touched.',
          'Delete',
          removeWorkspace,
        ),
    },
  ];
  return (
    <Menu items={items}>
      <Button look="quiet" className="shrinks" title="Workspaces" onFocus={() => setLooks(looks + 1)}>
        <span className="truncate">{name}</span>
        <ChevronDown aria-hidden />
      </Button>
    </Menu>
  );
}
