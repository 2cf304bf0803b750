export const DAY = 86_400_000;

/** Choices that look random, and are the same every time. */
export function chance(start: number) {
  let seed = start;
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  /** With a power above 1, the first items come more often. */
  const skewed = <T>(items: readonly T[], power = 1) => items[Math.floor(random() ** power * items.length)] as T;
  return { random, skewed };
}

/** The start of today, as if it were in UTC. */
export const dayOf = (now: Date) => Date.UTC(now.getFullYear(), now.getMonth(), now.getDate());
