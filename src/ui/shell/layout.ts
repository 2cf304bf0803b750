import { createStore } from 'zustand/vanilla';
import { recall, remember } from '../../storage/preferences';

export const PANES = ['Answer', 'SQL', 'Data'] as const;
export const TABLE_TABS = ['Overview', 'Table'] as const;

const narrow = matchMedia('(max-width: 860px)');

/** On a phone the panes are tabs. */
export const layout = createStore(() => ({
  phone: narrow.matches,
  pane: 'Answer' as (typeof PANES)[number],
  sqlFolded: recall<boolean>('sqlFolded') ?? false,
  tableTab: 'Overview' as (typeof TABLE_TABS)[number],
  skippedWelcome: false,
  editorWanted: false,
}));

narrow.addEventListener('change', () => layout.setState({ phone: narrow.matches }));

export const wantEditor = () => layout.setState({ editorWanted: true });

export function foldSql(sqlFolded: boolean): void {
  layout.setState({ sqlFolded });
  remember('sqlFolded', sqlFolded || undefined);
}

export function reveal(pane: (typeof PANES)[number]): void {
  layout.setState({ pane, skippedWelcome: true });
  if (pane !== 'SQL') return;
  foldSql(false);
  wantEditor();
}
