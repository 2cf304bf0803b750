import { createStore } from 'zustand/vanilla';
import { Stopped } from '../engine/errors';
import { messageOf } from '../text/errors';

export interface Announcement {
  text: string;
  problem?: boolean;
  undo?: () => void;
}

export type Place = 'Ask' | 'Report' | 'Learn' | 'Help';

/** What the user is told about the workspace as a whole. */
export class Status {
  readonly state = createStore(() => ({
    name: '',
    /** The part of the app that is on screen. */
    place: 'Ask' as Place,
    writing: false,
    /** Why work is not being saved. */
    storageProblem: undefined as string | undefined,
    announcement: undefined as Announcement | undefined,
  }));

  go(place: Place): void {
    this.state.setState({ place });
  }

  announce(text: string, problem = false): void {
    this.state.setState({ announcement: { text, problem } });
  }

  offerUndo(text: string, undo: () => void): void {
    const once = () => {
      this.dismiss();
      undo();
    };
    this.state.setState({ announcement: { text, undo: once } });
  }

  dismiss(): void {
    this.state.setState({ announcement: undefined });
  }

  /** Starts work that nothing waits for. If it fails, the user is told. */
  readonly launch = (work: Promise<unknown>): void => {
    work.catch((error: unknown) => error instanceof Stopped || this.announce(messageOf(error), true));
  };
}
