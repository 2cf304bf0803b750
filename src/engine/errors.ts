/** What stands in place of an error when the user has stopped the work. */
export const STOPPED = 'Stopped.';

/** The user pressed Stop or Cancel. */
export class Stopped extends Error {
  constructor() {
    super(STOPPED);
  }
}

/** A background task has stepped aside for one that the user is waiting for. It starts again later. */
export class GaveWay extends Error {}

/** The SQL is not one read-only query. The message gives the reason. */
export class Refused extends Error {}

/** A refusal for the kind or the number of its statements, whose reason quotes nothing from the data. */
export class NotOneQuery extends Refused {}

/** The worker died or ran out of memory. The next task gets a new one. */
export class EngineFailure extends Error {}

export function throwIfStopped(signal?: AbortSignal): void {
  if (signal?.aborted) throw new Stopped();
}

/** Settles as the promise does, or rejects as soon as the signal aborts. */
export function unlessStopped<T>(promise: Promise<T>, signal?: AbortSignal): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const stop = () => reject(new Stopped());
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
  });
}

export const crashed = (cause: unknown) =>
  new EngineFailure('The engine crashed, perhaps for lack of memory, and has restarted. Your saved data is safe.', {
    cause,
  });

const OUT_OF_MEMORY =
  /^Out of Memory|^(Invalid )?Error: std::bad_alloc|^(\w+Error: )?(Cannot enlarge memory|Array buffer allocation failed|malloc of size)/i;
const FATAL =
  /^(FATAL|INTERNAL) Error|^(RuntimeError: )?(unreachable|memory access out of bounds|table index is out of bounds|null function|Aborted\(|Maximum call stack)/i;

const FROM_FILE = 'Add the file to Quern, then query its table.';
/** What works in place of each extension. */
const WITHOUT_EXTENSION: Record<string, string> = {
  icu: 'Use TIMESTAMP instead of time zones, and local_time() for a time with an offset.',
  json: 'To read a field of JSON text, cast it: TRY_CAST(text AS STRUCT(plan VARCHAR)).plan.',
  fts: 'Search text with ILIKE, regexp_matches() or semantic_match().',
  excel: 'Format numbers with format() or printf(), and dates with strftime().',
  spatial: 'Keep latitude and longitude as numbers, and work distances out with sin(), cos() and radians().',
  inet: "Keep addresses as text, and take them apart with split_part(address, '.', 1).",
  parquet: FROM_FILE,
  httpfs: FROM_FILE,
  sqlite_scanner: FROM_FILE,
};

/** Turns what the worker threw into an error of ours. */
export function engineError(thrown: unknown): Error {
  let message = thrown instanceof Error ? thrown.message : String(thrown);
  if (message.startsWith('{"exception_type"')) {
    const parsed = JSON.parse(message) as { exception_type: string; exception_message: string };
    message = `${parsed.exception_type} Error: ${parsed.exception_message}`;
  }
  if (OUT_OF_MEMORY.test(message)) {
    return new EngineFailure(
      'That needed more memory than a browser tab has, so the engine restarted. Your saved data is safe.',
      { cause: message },
    );
  }
  if (FATAL.test(message)) return crashed(message);
  if (message.startsWith('Permission Error')) {
    return new Refused('Queries cannot read files or web addresses. Add the file to Quern, then query its table.');
  }
  const extension =
    /^(?:Catalog|Extension Autoloading) Error[^]*?(?:exists in the (\w+) extension|required extension '(\w+)')/.exec(
      message,
    );
  if (extension) {
    const name = extension[1] ?? extension[2];
    const subject = /with name "?(\w+)/.exec(message)?.[1] ?? 'This';
    const advice = ` ${WITHOUT_EXTENSION[name!] ?? 'Work it out with the built-in functions, which the editor completes.'}`;
    return new Error(`Catalog Error: ${subject} needs DuckDB's ${name} extension, which Quern does not load.${advice}`);
  }
  if (/Errhint NOT IMPLEMENTED|NOT IMPLEMENTED$/m.test(message))
    return new Error('Parser Error: this form of SQL belongs to another database, and DuckDB does not have it.');
  return new Error(message);
}
