import { createStore } from 'zustand/vanilla';

export const PANES = ['Data', 'Ask', 'Result'] as const;
export const RESULT_TABS = ['Table', 'Chart', 'Steps'] as const;
export type ResultTab = (typeof RESULT_TABS)[number];

const narrow = matchMedia('(max-width: 860px)');

/** On a phone the panes are tabs. */
export const layout = createStore(() => ({
  phone: narrow.matches,
  pane: 'Ask' as (typeof PANES)[number],
  resultTab: 'Table' as ResultTab,
  skippedWelcome: false,
}));

narrow.addEventListener('change', () => layout.setState({ phone: narrow.matches }));

export const reveal = (pane: (typeof PANES)[number]) => layout.setState({ pane });

export const showResult = (resultTab: ResultTab) => layout.setState({ pane: 'Result', resultTab });
