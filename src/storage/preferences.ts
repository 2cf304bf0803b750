/** Small values that belong to this browser, not to a workspace. Web storage can be blocked, and then they are not kept. */
type Lifetime = 'device' | 'tab';

const area = (lifetime: Lifetime) => (lifetime === 'device' ? localStorage : sessionStorage);

export function recall<T>(key: string, lifetime: Lifetime = 'device'): T | undefined {
  try {
    return (JSON.parse(area(lifetime).getItem(`quern.${key}`) ?? 'null') as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown, lifetime: Lifetime = 'device'): void {
  try {
    if (value === undefined) area(lifetime).removeItem(`quern.${key}`);
    else area(lifetime).setItem(`quern.${key}`, JSON.stringify(value));
  } catch {
    // The value lasts until the page closes.
  }
}

export function forgetPreferences(): void {
  for (const lifetime of ['device', 'tab'] as const) {
    try {
      for (const key of Object.keys(area(lifetime))) if (key.startsWith('quern.')) area(lifetime).removeItem(key);
    } catch {
      // Nothing could have been kept.
    }
  }
}
