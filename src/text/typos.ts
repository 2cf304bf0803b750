import { distance } from 'fastest-levenshtein';

/** One slip, counting two swapped letters as one, or two in a long phrase. */
export function isTypo(a: string, b: string): boolean {
  const allowed = a.length > 8 ? 2 : 1;
  if (Math.abs(a.length - b.length) > allowed) return false;
  const edits = distance(a, b);
  return edits <= allowed || (edits === 2 && [...a].sort().join() === [...b].sort().join());
}
