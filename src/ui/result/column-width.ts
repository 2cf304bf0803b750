import type { Profile } from '../../catalog/profile';
import { kindOf, type Column } from '../../sql/types';

/** The characters that a result's text is given room for, since it has no profile to say. */
const USUAL_TEXT = 18;

/** A grid column's least width in pixels, and its share of the whole. */
export function widthOf({ type }: Column, heading: string, profile?: Profile) {
  const kind = kindOf(type);
  const least = type.startsWith('TIMESTAMP') ? 180 : kind === 'number' || kind === 'boolean' ? 100 : 125;
  const longest =
    kind === 'text' ? Math.max(0, ...(profile?.common.map(([value]) => value.length) ?? [USUAL_TEXT])) : 0;
  return {
    minWidth: Math.max(least, Math.min(300, Math.max(heading.length * 7.5 + 62, longest * 8.5 + 28))),
    flex: kind === 'text' || kind === 'other' ? 3 : 2,
  };
}
