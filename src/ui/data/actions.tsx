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
import { isDataTable, isImported, isResult, type Result, type Table } from '../../catalog/table';
import { alike } from '../../prepare/stack';
import { copySqlLink } from '../../workspace/page/sql-link';
import type { Workspace } from '../../workspace/workspace';
import { openDialog } from '../kit/Dialog';
import type { MenuItem } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { openFinding, openTableNotes, promote } from '../knowledge/dialogs';
import { reveal } from '../shell/layout';
import { openImportReport, openStack } from './dialogs';

export function openTable({ editor }: Workspace, table: Table): void {
  if (isResult(table)) editor.show(table.id);
  else editor.preview(table.id);
  reveal('SQL');
}

const TraceDialog = lazy(() => import('../result/TraceDialog'));

function resultActions(workspace: Workspace, result: Result): MenuItem[] {
  const {
    results,
    practice,
    status: { launch },
  } = workspace;
  return [
    {
      label: result.pinned ? 'Unpin' : 'Pin',
      icon: Pin,
      run: () => results.pin(result, !result.pinned),
    },
    {
      label: 'Run again on current data',
      icon: RotateCw,
      run: () => launch(results.runAgain(result)),
    },
    { label: 'Where it came from', icon: GitFork, run: () => openDialog(<TraceDialog result={result} />) },
    { label: 'Try writing it myself', icon: GraduationCap, run: () => (practice.tryYourself(result), reveal('SQL')) },
    { label: 'Copy a link to its SQL', icon: Link, run: () => launch(copySqlLink(workspace, result.origin.sql)) },
    { label: 'Save a finding', icon: Bookmark, run: () => openFinding({ text: '', result }) },
    { label: 'Save as verified', icon: BadgeCheck, run: () => promote(result) },
  ];
}

/** What can be done with a table or result, wherever its menu appears. */
export function tableActions(workspace: Workspace, table: Table): (MenuItem | 'line' | false | undefined)[] {
  const { tables } = workspace;
  const { id, name } = table;
  const consequence = isResult(table)
    ? 'Results that were made from it stay.'
    : 'Results that were made from it stay, and your own file is not touched.';
  const verb = isResult(table) ? 'Delete' : 'Remove';
  const same = isResult(table) ? [] : alike(table, tables.all.filter(isDataTable));
  return [
    { label: isResult(table) ? 'Open' : 'Preview', icon: Eye, run: () => openTable(workspace, table) },
    {
      label: 'Rename',
      icon: Pencil,
      run: () =>
        askName({
          title: `Rename ${name}`,
          initial: name,
          hint: 'SQL refers to it by this name.',
          save: (next) => tables.rename(table, next),
        }),
    },
    ...(isResult(table)
      ? resultActions(workspace, table)
      : [{ label: 'Notes and joins', icon: StickyNote, run: () => openTableNotes(id) }]),
    isImported(table) && { label: 'Import report', icon: FileSearch, run: () => openImportReport(id) },
    same.length > 1 && { label: 'Stack with similar tables', icon: Layers, run: () => openStack(same) },
    'line',
    {
      label: verb,
      icon: Trash2,
      danger: true,
      run: () => confirm(`${verb} ${name}?`, consequence, verb, () => tables.remove(table)),
    },
  ];
}
