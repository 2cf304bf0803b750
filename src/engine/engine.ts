import { GaveWay, Stopped, throwIfStopped, unlessStopped, type EngineFailure } from './errors';
import type { Session } from './session';

export interface TaskOptions {
  signal?: AbortSignal;
  /** Waits until nothing that the user is waiting for is queued, and may be interrupted and run again. */
  background?: boolean;
  /** If it has run for this many milliseconds and the user is waiting for the engine, the engine is ended. */
  patience?: number;
}

/** How long a stopped query gets to end by itself. One long expression never does. */
const GRACE_MS = 600;

/** The one door to DuckDB. Tasks take turns, and a worker that has died is replaced for the next one. */
export class Engine {
  onFailure?: (error: EngineFailure) => void;
  private current?: Promise<Session>;
  private readonly waiting: { background: boolean; run: () => Promise<void> }[] = [];
  private busy = false;

  constructor(private readonly start: () => Promise<Session>) {}

  /** Runs a task with the session to itself. It rejects at once on Stop, whatever the worker is doing. */
  task<T>(
    work: (session: Session) => Promise<T>,
    { signal, background = false, patience }: TaskOptions = {},
  ): Promise<T> {
    const result = new Promise<T>((resolve, reject) => {
      const failed = (error: unknown) => (error instanceof GaveWay ? void this.waiting.push(task) : reject(error));
      const task = { background, run: () => this.perform(work, signal, patience).then(resolve, failed) };
      this.waiting.push(task);
    });
    void this.drain();
    return unlessStopped(result, signal);
  }

  get hasQueue(): boolean {
    return this.waiting.length > 0;
  }

  async close(): Promise<void> {
    (await this.current?.catch(() => undefined))?.end(new Stopped());
  }

  private async drain(): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    while (this.waiting.length) {
      const urgent = this.waiting.findIndex((task) => !task.background);
      await this.waiting.splice(Math.max(urgent, 0), 1)[0]!.run();
      // Lets the caller queue its next step before a background task takes the turn.
      if (this.waiting[0]?.background) await new Promise((resume) => setTimeout(resume));
    }
    this.busy = false;
  }

  private async session(): Promise<Session> {
    const session = await this.current?.catch(() => undefined);
    if (session && !session.ended) return session;
    const started = await (this.current = this.start());
    started.onFailure = (error) => this.onFailure?.(error);
    return started;
  }

  private async perform<T>(
    work: (session: Session) => Promise<T>,
    signal?: AbortSignal,
    patience?: number,
  ): Promise<T> {
    throwIfStopped(signal);
    const session = await this.session();
    throwIfStopped(signal);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const terminateSoon = () => (timer = setTimeout(() => session.end(new Stopped()), GRACE_MS));
    signal?.addEventListener('abort', terminateSoon);
    Object.assign(session, {
      signal,
      supplier: undefined,
      givesWay: false,
      isWanted: () => this.waiting.some((task) => !task.background),
    });
    const watch = patience && setInterval(() => session.isWanted() && session.end(new Stopped()), patience);
    try {
      return await work(session);
    } finally {
      signal?.removeEventListener('abort', terminateSoon);
      clearTimeout(timer);
      clearInterval(watch);
    }
  }
}
