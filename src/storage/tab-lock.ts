const WAIT_MS = { opening: 700, takingOver: 8000 };

/**
 * Lets one tab at a time write to a workspace. A tab that is asked for it saves and lets go; one that does not answer
 * has it taken, and stops writing when it finds out.
 */
export class TabLock {
  private readonly channel: BroadcastChannel;
  private release?: () => void;

  /** `leave` is told whether there is still time to save. */
  constructor(
    private readonly name: string,
    private readonly leave: (orderly: boolean) => Promise<void>,
  ) {
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = () => this.release && void leave(true).finally(() => this.release?.());
  }

  private hold(options: LockOptions): Promise<boolean> {
    return new Promise((resolve) => {
      const held = () =>
        new Promise<void>((release) => {
          this.release = () => ((this.release = undefined), release());
          resolve(true);
        });
      navigator.locks.request(this.name, options, held).catch((error: Error) => {
        if (this.release) void this.leave(false);
        this.release = undefined;
        // Where locks are forbidden, so is the storage that they protect.
        resolve(error.name === 'SecurityError');
      });
    });
  }

  /** Waits a moment, since the page before a reload may not have let go yet. */
  claim(): Promise<boolean> {
    return this.release || !navigator.locks
      ? Promise.resolve(true)
      : this.hold({ signal: AbortSignal.timeout(WAIT_MS.opening) });
  }

  async takeOver(): Promise<void> {
    this.channel.postMessage('let go');
    if (!(await this.hold({ signal: AbortSignal.timeout(WAIT_MS.takingOver) }))) await this.hold({ steal: true });
  }
}
