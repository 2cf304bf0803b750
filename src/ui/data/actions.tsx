import {
  BadgeCheck,
  Bookmark,
  Eye,
  FileSearch,
  GitFork,
  GraduationCap,
  Layers,
  Link,
  Pencil,
  Pin,
  RotateCw,
  StickyNote,
  Trash2,
} from 'lucide-react';
import { lazy } from 'react';
import { isResult, type Result, type Table } from '../../catalog/table';
import { runAgain } from '../../prepare/run-again';
import { alike } from '../../prepare/stack';
import { conversations } from '../../workspace/asking/conversations';
import { renameTable } from '../../workspace/data/tables';
import { preview, runAndShow, showResult } from '../../workspace/editing/editor';
import { tryYourself } from '../../workspace/learning/practice';
import { copyLink } from '../../workspace/page/sql-link';
import { launch } from '../../workspace/status';
import { catalog } from '../../workspace/workspace';
import { openDialog } from '../kit/Dialog';
import type { MenuItem } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { openFinding, openTableNotes, promote } from '../knowledge/dialogs';
import { reveal } from '../shell/layout';
import { openImportReport, openStack } from './dialogs';

export function open(table: Table): void {
  (table.origin ? showResult : preview)(table.id);
  reveal('SQL');
}

const TraceDialog = lazy(() => import('../result/TraceDialog'));

const resultActions = (result: Result): MenuItem[] => [
  {
    label: result.pinned ? 'Unpin' : 'Pin',
    icon: Pin,
    run: () => catalog.update(result.id, { pinned: !result.pinned }),
  },
  {
    label: 'Run again on current data',
    icon: RotateCw,
    run: () => launch(runAndShow((signal) => runAgain(catalog, result, conversations.getState().current.id, signal))),
  },
  { label: 'Where it came from', icon: GitFork, run: () => openDialog(<TraceDialog result={result} />) },
  { label: 'Try writing it myself', icon: GraduationCap, run: () => (tryYourself(result), reveal('SQL')) },
  { label: 'Copy a link to its SQL', icon: Link, run: () => launch(copyLink(result.origin.sql)) },
  { label: 'Save a finding', icon: Bookmark, run: () => openFinding({ text: '', result }) },
  { label: 'Save as verified', icon: BadgeCheck, run: () => promote(result) },
];

/** What can be done with a table or result, wherever its menu appears. */
export function tableActions(table: Table): (MenuItem | 'line' | false | undefined)[] {
  const { id, name, origin } = table;
  const consequence = origin
    ? 'Results that were made from it stay.'
    : 'Results that were made from it stay, and your own file is not touched.';
  const verb = origin ? 'Delete' : 'Remove';
  const same = origin ? [] : alike(table, catalog.dataTables);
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
          save: (next) => renameTable(table, next),
        }),
    },
    ...(isResult(table)
      ? resultActions(table)
      : [{ label: 'Notes and joins', icon: StickyNote, run: () => openTableNotes(id) }]),
    table.source && { label: 'Import report', icon: FileSearch, run: () => openImportReport(id) },
    same.length > 1 && { label: 'Stack with similar tables', icon: Layers, run: () => openStack(same) },
    'line',
    {
      label: verb,
      icon: Trash2,
      danger: true,
      run: () => confirm(`${verb} ${name}?`, consequence, verb, () => catalog.remove(id)),
    },
  ];
}
