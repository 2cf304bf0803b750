import { createStore } from 'zustand/vanilla';

export const PANES = ['Data', 'Ask', 'SQL'] as const;

const narrow = matchMedia('(max-width: 860px)');

/** On a phone the panes are tabs. */
export const layout = createStore(() => ({
  phone: narrow.matches,
  pane: 'Ask' as (typeof PANES)[number],
  skippedWelcome: false,
}));

narrow.addEventListener('change', () => layout.setState({ phone: narrow.matches }));

export const reveal = (pane: (typeof PANES)[number]) => layout.setState({ pane });
