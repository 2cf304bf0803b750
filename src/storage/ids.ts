let last = 0;

/** A key that sorts in order of creation. */
export function newId(): string {
  last = Math.max(last + 1, Date.now());
  return last.toString(36).padStart(9, '0') + Math.random().toString(36).slice(2, 6);
}
