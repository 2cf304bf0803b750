import { Check, ChevronDown, Download, HardDrive, Pencil, Plus, Trash2, Upload } from 'lucide-react';
import { useState } from 'react';
import { useStore } from 'zustand';
import { listWorkspaces } from '../../storage/workspace-list';
import { Button } from '../kit/Button';
import { useLoaded } from '../kit/hooks';
import { Menu } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { useLaunch, useWorkspace } from '../kit/workspace-context';
import { openStorage } from '../settings/dialogs';
import { pickPlainly } from './FileDrop';
import { usePage } from './page-context';

export default function WorkspaceMenu() {
  const page = usePage();
  const { status, lifecycle } = useWorkspace();
  const launch = useLaunch();
  const name = useStore(status.state, (state) => state.name);
  const [looks, setLooks] = useState(0);
  const { value: all = [] } = useLoaded(listWorkspaces, [name, looks]);

  const items = [
    ...all.map((other) => ({
      label: other.id === page.id ? name : other.name,
      icon: other.id === page.id ? Check : undefined,
      run: () => other.id === page.id || launch(page.switchTo(other.id)),
    })),
    {
      label: 'New workspace',
      icon: Plus,
      run: () => askName({ title: 'New workspace', initial: '', save: (next) => page.newWorkspace(next) }),
    },
    'line' as const,
    {
      label: 'Rename workspace',
      icon: Pencil,
      run: () => askName({ title: 'Rename workspace', initial: name, save: (next) => lifecycle.rename(next) }),
    },
    { label: 'Export workspace', icon: Download, run: () => launch(lifecycle.download()) },
    { label: 'Import a workspace', icon: Upload, run: () => pickPlainly() },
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
          () => page.removeWorkspace(),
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
