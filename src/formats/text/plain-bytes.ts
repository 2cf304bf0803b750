import { characterLength } from '../bytes';

export const [AS_IT_IS, UNTIDY, NOT_UTF8] = [0, 1, 2];

/** Whether bytes beyond ASCII can be taken as they are. Untidy ones may hold a space at either end, or an accent apart from its letter. */
export function lookAt(bytes: Uint8Array, start: number, end: number): number {
  let found = AS_IT_IS;
  for (let at = start, length: number; at < end; at += length) {
    const byte = bytes[at]!;
    length = byte < 0x80 ? 1 : characterLength(bytes, at);
    if (length === 1) continue;
    if (length === 0 || at + length > end) return NOT_UTF8;
    const next = bytes[at + 1]!;
    const combines =
      byte === 0xcc ||
      byte === 0xcd ||
      byte === 0xe1 ||
      (byte === 0xe3 && next === 0x82 && (bytes[at + 2]! - 0x99) >>> 1 === 0);
    const isSpace =
      byte === 0xc2 ? next === 0xa0 : byte === 0xe2 ? next <= 0x81 : byte === 0xe3 ? next === 0x80 : byte === 0xef;
    if (combines || (isSpace && (at === start || at + length === end))) found = UNTIDY;
  }
  return found;
}
