import { createStore } from 'zustand/vanilla';
import { recall, remember } from '../../storage/preferences';

export type ThemeChoice = 'system' | 'light' | 'dark';

const system = matchMedia('(prefers-color-scheme: dark)');

export const theme = createStore(() => ({ choice: recall<ThemeChoice>('theme') ?? 'system', dark: false }));

function apply(choice: ThemeChoice): void {
  const dark = choice === 'system' ? system.matches : choice === 'dark';
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  theme.setState({ choice, dark });
}

export function chooseTheme(choice: ThemeChoice): void {
  remember('theme', choice);
  apply(choice);
}

apply(theme.getState().choice);
system.addEventListener('change', () => apply(theme.getState().choice));
