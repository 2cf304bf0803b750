const WAIT_MS = { opening: 700, takingOver: 8000 };

/** What the tab that holds a workspace does about losing it. */
export interface Holder {
  /** Saves what it can: true if nothing would be lost. */
  save(): Promise<boolean>;
  /** Stops writing. */
  leave(): Promise<void>;
}

type Message = 'let go' | 'let go anyway' | 'saving' | 'unsaved' | 'gone' | 'anyone?' | 'held' | 'taken';

/**
 * Lets one tab at a time write to a workspace. A tab that is asked for it saves and lets go, or says that it cannot.
 * One that does not answer has it taken, and stops writing when it finds out.
 */
export class TabLock {
  private readonly channel: BroadcastChannel;
  private release?: () => void;

  constructor(
    private readonly name: string,
    private readonly holder: Holder,
  ) {
    this.channel = new BroadcastChannel(name);
    this.channel.addEventListener('message', ({ data }: MessageEvent<Message>) => void this.hear(data));
  }

  /** Waits a moment, since the page before a reload may not have let go yet. */
  async claim(): Promise<boolean> {
    if (this.release) return true;
    if (navigator.locks) return this.hold({ signal: AbortSignal.timeout(WAIT_MS.opening) });
    // A plain-http page has no locks, so it asks around.
    if (await this.ask('anyone?', ['held'], WAIT_MS.opening / 2)) return false;
    this.release = () => (this.release = undefined);
    return true;
  }

  /** False if the other tab has work that it cannot save, unless that is to be left behind `anyway`. */
  async takeOver(anyway = false): Promise<boolean> {
    const ends: Message[] = ['unsaved', 'gone'];
    const stop = new AbortController();
    const ending = this.next(ends, stop.signal);
    const answer = this.ask(anyway ? 'let go anyway' : 'let go', ['saving'], WAIT_MS.takingOver);
    // The lock also comes free if that tab has closed, or closes now.
    const freed = navigator.locks
      ? this.hold({ signal: stop.signal })
      : answer.then(() => new Promise<never>(() => {}));
    const outcome = await Promise.race([freed, answer.then((heard) => heard && ending)]);
    if (outcome === 'gone' && navigator.locks) await freed;
    stop.abort();
    if (outcome === 'unsaved') return false;
    if (!this.release && navigator.locks) await this.hold({ steal: true });
    if (!navigator.locks) this.say('taken');
    return true;
  }

  private async hear(message: Message): Promise<void> {
    if (!this.release) return;
    if (message === 'anyone?') return this.say('held');
    if (message !== 'taken') {
      if (!message.startsWith('let go')) return;
      this.say('saving');
      if (!(await this.holder.save()) && message === 'let go') return this.say('unsaved');
    }
    await this.holder.leave();
    this.release?.();
    this.say('gone');
  }

  private say(message: Message): void {
    this.channel.postMessage(message);
  }

  /** The next of these messages, or nothing once the signal aborts. */
  private next(wanted: Message[], signal: AbortSignal): Promise<Message | undefined> {
    return new Promise((resolve) => {
      this.channel.addEventListener(
        'message',
        ({ data }: MessageEvent<Message>) => wanted.includes(data) && resolve(data),
        { signal },
      );
      signal.addEventListener('abort', () => resolve(undefined));
    });
  }

  private ask(question: Message, answers: Message[], patience: number): Promise<Message | undefined> {
    const answer = this.next(answers, AbortSignal.timeout(patience));
    this.say(question);
    return answer;
  }

  private hold(options: LockOptions): Promise<boolean> {
    return new Promise((resolve) => {
      let granted = false;
      const held = () =>
        new Promise<void>((release) => {
          granted = true;
          this.release = () => {
            this.release = undefined;
            release();
          };
          resolve(true);
        });
      navigator.locks.request(this.name, options, held).catch((error: Error) => {
        if (granted) {
          this.release = undefined;
          void this.holder.leave();
        }
        // Where locks are forbidden, so is the storage that they protect.
        resolve(error.name === 'SecurityError');
      });
    });
  }
}
