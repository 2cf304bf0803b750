import type { Profile } from '../catalog/profile';

/** The first date in a text, as days since 1970. */
export const dayIn = (text = '') => Date.parse(/\d{4}-\d\d-\d\d/.exec(text)?.[0] ?? '') / 86_400_000;

/** Which end of a period, given in days, a date column does not reach. A gap that is usual between its rows does not count. */
export function missingEnd(profile: Profile, from: number, to: number): 'end' | 'start' | undefined {
  const [first, last] = [dayIn(profile.min), dayIn(profile.max)];
  const slack = Math.max(3, (1.5 * (last - first)) / Math.max(1, profile.distinct - 1));
  if (to - 1 - last > slack) return 'end';
  return first - from > slack ? 'start' : undefined;
}
