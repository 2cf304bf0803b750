const HOUR = 3_600_000;
/** No zone has changed its offset twice within this time. */
const STEP = 14 * 24 * HOUR;
/** Outside these years a zone is taken to keep its nearest offset. */
const [FIRST, LAST] = [Date.UTC(1970, 0), Date.UTC(2070, 0)];

/** The browser's zone, such as `Europe/London`. */
export const localZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;

/** From this moment on, the zone is this far ahead of UTC. Both are in milliseconds. */
type Change = [from: number, offset: number];

const known = new Map<string, Change[]>();

function changesIn(timeZone: string): Change[] {
  if (timeZone === 'UTC') return [[FIRST, 0]];
  const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset', year: 'numeric' });
  const nameAt = (time: number) => format.format(time).split('GMT')[1] ?? '';
  const offsetAt = (time: number) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] = /([+-])(\d+):(\d+):?(\d+)?/.exec(nameAt(time)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60_000 + Number(seconds) * 1000);
  };
  const changes: Change[] = [[FIRST, offsetAt(FIRST)]];
  for (let time = FIRST, name = nameAt(FIRST); time < LAST; time += STEP) {
    if (nameAt(time + STEP) === name) continue;
    let [before, after] = [time, time + STEP];
    while (after - before > 60_000) {
      const middle = before + Math.floor((after - before) / 120_000) * 60_000;
      if (nameAt(middle) === name) before = middle;
      else after = middle;
    }
    changes.push([after, offsetAt(after)]);
    name = nameAt(time + STEP);
  }
  return changes;
}

function changesOf(zone: string): Change[] {
  if (!known.has(zone)) known.set(zone, changesIn(zone));
  return known.get(zone)!;
}

export const isUtc = (zone: string) => changesOf(zone).every(([, offset]) => offset === 0);

/** A binary search among the changes, as nested CASEs on `ms`. */
function search(changes: Change[]): string {
  if (changes.length === 1) return String(changes[0]![1]);
  const half = changes.length >> 1;
  return `CASE WHEN ms < ${changes[half]![0]} THEN ${search(changes.slice(0, half))} ELSE ${search(changes.slice(half))} END`;
}

/**
 * SQL for a zone's offset in milliseconds at a TIMESTAMP, which is in UTC or on that zone's own clock. The npm build
 * of DuckDB has no zones, so the browser's are spelled out. An hour that comes twice is read as its first.
 */
export function offsetSql(zone: string, timestamp: string, given: 'utc' | 'local'): string {
  const all = changesOf(zone);
  if (all.length === 1) return `${all[0]![1]}::BIGINT`;
  const changes =
    given === 'utc'
      ? all
      : all.map(([from, offset], i): Change => [from + Math.max(offset, all[i - 1]?.[1] ?? offset), offset]);
  // The lambda gives the time a name, so that it is worked out once.
  return `list_transform([system.main.epoch_ms(${timestamp})], lambda ms: ${search(changes)})[1]::BIGINT`;
}
