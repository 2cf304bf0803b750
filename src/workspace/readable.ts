import type { StoreApi } from 'zustand/vanilla';

/** State that the screen can follow but not set. */
export type Readable<T> = Pick<StoreApi<T>, 'getState' | 'getInitialState' | 'subscribe'>;
