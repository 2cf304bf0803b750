import type { Knowledge, Settings } from '../../knowledge/knowledge';
import type { Readable } from '../readable';

/** What a model may see, run and spend in this workspace. */
export class ModelSettings {
  readonly state: Readable<Settings>;

  constructor(private readonly knowledge: Knowledge) {
    this.state = knowledge.settings;
  }

  configure(change: Partial<Settings>): void {
    this.knowledge.configure(change);
  }
}
