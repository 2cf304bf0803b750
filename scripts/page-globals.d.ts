import type {} from '../src/workspace/scripting/scripting';
import type {} from '../src/workspace/page/publication';

export interface ImportTimes {
  errors: string[];
  firstRows: number;
  queryable: number;
  answered: number;
  sinceOpening: number;
  saved: number;
  longest: number;
}

declare global {
  interface Window {
    /** Put there by bench/in-page.mjs. */
    bench: {
      imported?: Promise<ImportTimes>;
      watchImport(question?: string): void;
      run(): Promise<{ shown: number; longest: number }>;
      scroll(): Promise<number>;
      painted(selector: string): Promise<number>;
    };
    /** The page of bench/bare.mjs. */
    bare: { load(): Promise<number>; run(sql: string): Promise<number> };
    /** The page of bench/meaning.mjs. */
    bareEncode(texts: string[], batch: number): Promise<number>;
    /** In the engine's worker. */
    engineMemory: WebAssembly.Memory;
  }
}
