import {
  BadgeCheck,
  FileSearch,
  GitFork,
  GraduationCap,
  Layers,
  Link,
  Pencil,
  Pin,
  RotateCw,
  StickyNote,
  Table2,
  Trash2,
  WandSparkles,
} from 'lucide-react';
import { lazy } from 'react';
import { titleOf } from '../../analysis/charts/choose-chart';
import { isDataTable, isImported, isResult, lacksData, type Result, type Table } from '../../catalog/table';
import { takesRows } from '../../prepare/sources/arrivals';
import { counted, quoted } from '../../text/wording';
import { canRefresh } from '../../workspace/data/origins';
import { copySqlLink } from '../../workspace/page/sql-link';
import type { Workspace } from '../../workspace/workspace';
import { openDialog } from '../kit/Dialog';
import type { MenuItem } from '../kit/Menu';
import { askName, confirm } from '../kit/prompts';
import { openTableNotes, promote } from '../knowledge/dialogs';
import { reveal } from '../shell/layout';
import { openSteps } from '../tidy/dialogs';
import { openImportReport, openSources } from './dialogs';

export function openTable({ editor }: Workspace, table: Table): void {
  if (isResult(table)) editor.show(table.id);
  else editor.preview(table.id);
  reveal('Answer');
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
    {
      label: 'Keep as a table',
      icon: Table2,
      run: () =>
        askName({
          title: 'Keep as a table',
          initial: '',
          hint: 'Its query runs again whenever one of its sources changes.',
          save: (name) => workspace.following.keep(result, name),
        }),
    },
    { label: 'Where it came from', icon: GitFork, run: () => openDialog(<TraceDialog result={result} />) },
    {
      label: 'Try writing it myself',
      icon: GraduationCap,
      run: () => (practice.tryYourself(result), reveal('SQL')),
    },
    { label: 'Copy a link to its SQL', icon: Link, run: () => launch(copySqlLink(workspace, result.origin.sql)) },
    { label: 'Save as verified', icon: BadgeCheck, run: () => promote(result) },
  ];
}

/** What can be done with a table or result, wherever its menu appears. */
export function tableActions(workspace: Workspace, table: Table): (MenuItem | 'line' | false | undefined)[] {
  const { tables, origins, status } = workspace;
  const { id, name } = table;
  const called = isResult(table) ? quoted(titleOf(tables.all, table)) : name;
  const consequence = isResult(table)
    ? 'Results that were made from it stay.'
    : 'Results that were made from it stay, and your own file is not touched.';
  const verb = isResult(table) ? 'Delete' : 'Remove';
  return [
    {
      label: 'Rename',
      icon: Pencil,
      run: () =>
        askName({
          title: `Rename ${called}`,
          initial: name,
          hint: 'SQL refers to it by this name.',
          save: (next) => tables.rename(table, next),
        }),
    },
    ...(isResult(table)
      ? resultActions(workspace, table)
      : [{ label: 'Notes and joins', icon: StickyNote, run: () => openTableNotes(id) }]),
    isDataTable(table) &&
      !lacksData(table) && {
        label: table.tidy ? `Tidy (${counted(table.tidy.steps.length, 'step')})` : 'Tidy',
        icon: WandSparkles,
        run: () => openSteps(id),
      },
    isImported(table) &&
      !table.combined && { label: 'Import report', icon: FileSearch, run: () => openImportReport(id) },
    isDataTable(table) && takesRows(table) && { label: 'Sources', icon: Layers, run: () => openSources(id) },
    canRefresh(table) && { label: 'Refresh', icon: RotateCw, run: () => status.launch(origins.refresh([table], true)) },
    'line',
    {
      label: verb,
      icon: Trash2,
      danger: true,
      run: () => confirm(`${verb} ${called}?`, consequence, verb, () => tables.remove(table)),
    },
  ];
}
