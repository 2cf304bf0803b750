import { createStore } from 'zustand/vanilla';
import { Stopped } from '../engine/errors';
import { messageOf } from '../text/errors';

export interface Announcement {
  text: string;
  problem?: boolean;
}

export const status = createStore(() => ({
  phase: 'opening' as 'opening' | 'open' | 'elsewhere',
  name: '',
  /** Switches to a new release, if one is waiting. */
  update: undefined as (() => Promise<void>) | undefined,
  writing: false,
  /** Why work is not being saved. */
  storageProblem: undefined as string | undefined,
  announcement: undefined as Announcement | undefined,
}));

export const announce = (text: string, problem = false) => status.setState({ announcement: { text, problem } });

export const dismiss = () => status.setState({ announcement: undefined });

/** Starts work that nothing waits for. If it fails, the user is told. */
export function launch(work: Promise<unknown>): void {
  work.catch((error: unknown) => error instanceof Stopped || announce(messageOf(error), true));
}
