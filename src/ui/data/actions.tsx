import { Eye, Pencil, Trash2 } from 'lucide-react';
import type { Table } from '../../catalog/table';
import { preview, showResult } from '../../workspace/editor';
import { catalog } from '../../workspace/workspace';
import type { MenuItem } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { reveal } from '../shell/layout';

export function open(table: Table): void {
  (table.origin ? showResult : preview)(table.id);
  reveal('SQL');
}

/** What can be done with a table or result, wherever its menu appears. */
export function tableActions(table: Table): (MenuItem | 'line' | false | undefined)[] {
  const { id, name, origin } = table;
  const consequence = origin
    ? 'Results that were made from it stay.'
    : 'Results that were made from it stay, and your own file is not touched.';
  const verb = origin ? 'Delete' : 'Remove';
  return [
    { label: origin ? 'Open' : 'Preview', icon: Eye, run: () => open(table) },
    {
      label: 'Rename',
      icon: Pencil,
      run: () =>
        askName({
          title: `Rename ${name}`,
          initial: name,
          hint: 'SQL refers to it by this name.',
          save: (next) => catalog.rename(id, next),
        }),
    },
    'line',
    {
      label: verb,
      icon: Trash2,
      danger: true,
      run: () => confirm(`${verb} ${name}?`, consequence, verb, () => catalog.remove(id)),
    },
  ];
}
