import { createStore } from 'zustand/vanilla';
import type { Collection } from './schema';
import type { Store } from './store';

/** A small collection that is held in memory and written through to the store. */
export class Records<T extends { id: string }> {
  readonly state = createStore(() => ({ all: [] as T[] }));

  constructor(
    private readonly store: Store,
    private readonly collection: Collection,
  ) {}

  get all(): T[] {
    return this.state.getState().all;
  }

  async open(): Promise<void> {
    this.state.setState({ all: await this.store.all<T>(this.collection) });
  }

  put(...records: T[]): void {
    const byId = new Map([...this.all, ...records].map((record) => [record.id, record]));
    this.state.setState({ all: [...byId.values()] });
    for (const record of records) this.store.write([this.collection, record.id, record]);
  }

  remove(...ids: string[]): void {
    this.state.setState({ all: this.all.filter((record) => !ids.includes(record.id)) });
    for (const id of ids) this.store.write([this.collection, id]);
  }
}
