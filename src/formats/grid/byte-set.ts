import { viewOf } from '../bytes';

type Numbers = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** The array itself if it is long enough, or else a copy with room to spare. */
export function withRoom<T extends Numbers>(array: T, length: number, growth = 2): T {
  if (length <= array.length) return array;
  const more = new (array.constructor as new (length: number) => T)(
    Math.max(length, Math.floor(array.length * growth)),
  );
  more.set(array);
  return more;
}

/** For one hash, each word gives a different result. */
function mixed(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Runs of bytes, each with a tag, kept once and numbered from 1. No string is made to find one. */
export class ByteSet {
  /** One more than the highest number given out. */
  count = 1;
  bytes = new Uint8Array(64);
  /** Run n lies from offsets[n] up to offsets[n + 1]. */
  offsets = new Int32Array(8);
  tags = new Uint16Array(8);
  private view = viewOf(this.bytes);
  /** Pairs of a run's number and its hash. */
  private slots = new Int32Array(32);

  /** The number of a run. One that is new is added, or with `adds` off gives 0. */
  numberOf(source: DataView, start: number, end: number, tag: number, adds: boolean): number {
    const { slots, view, offsets } = this;
    const length = end - start;
    // Four bytes are taken at a time, and the last four may overlap those before. A shorter run is one word.
    let last = 0;
    if (length >= 4) last = source.getInt32(end - 4, true);
    else for (let at = start; at < end; at++) last = (last << 8) | source.getUint8(at);
    let hash = (tag << 16) + length;
    for (let at = start; at < end - 4; at += 4) hash = mixed(hash, source.getInt32(at, true));
    hash = mixed(mixed(hash, last), 0);
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (let number; (number = slots[slot]!) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== hash) continue;
      const own = offsets[number]!;
      if (offsets[number + 1]! - own !== length || this.tags[number] !== tag) continue;
      // Mixing loses nothing, so with all else equal, so is the last word.
      let at = 0;
      while (at < length - 4 && source.getInt32(start + at, true) === view.getInt32(own + at, true)) at += 4;
      if (at >= length - 4) return number;
    }
    return adds ? this.insert(source, start, end, tag, hash, slot) : 0;
  }

  private insert(source: DataView, start: number, end: number, tag: number, hash: number, slot: number): number {
    const number = this.count++;
    let own = this.offsets[number]!;
    if (own + end - start >= 2 ** 31) throw new RangeError('A column holds too much text.');
    if (own + end - start > this.bytes.length)
      this.view = viewOf((this.bytes = withRoom(this.bytes, own + end - start)));
    for (let at = start; at < end; at++) this.bytes[own++] = source.getUint8(at);
    (this.offsets = withRoom(this.offsets, number + 2))[number + 1] = own;
    (this.tags = withRoom(this.tags, number + 1))[number] = tag;
    this.slots[slot] = number;
    this.slots[slot + 1] = hash;
    if (number * 4 > this.slots.length) this.spread();
    return number;
  }

  private spread(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * (old.length < 1 << 20 ? 4 : 2)));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = (old[from + 1]! << 1) & mask;
      while (slots[slot] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
