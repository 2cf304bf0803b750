type Numbers = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** The array itself if it is long enough, or else a copy with room to spare. */
export function withRoom<T extends Numbers>(array: T, length: number): T {
  if (length <= array.length) return array;
  const more = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  more.set(array);
  return more;
}

/** Runs of bytes, each with a tag, kept once and numbered from 1. No string is made to find one. */
export class ByteSet {
  /** One more than the highest number given out. */
  count = 1;
  bytes = new Uint8Array(64);
  /** Run n lies from offsets[n] up to offsets[n + 1]. */
  offsets = new Int32Array(8);
  tags = new Uint16Array(8);
  /** Pairs of a run's number and its hash. */
  private slots = new Int32Array(32);

  /** The number of a run. One that is new is added, or with `adds` off gives 0. */
  numberOf(source: Uint8Array, start: number, end: number, tag: number, adds: boolean): number {
    const { slots, bytes, offsets } = this;
    let hash = tag + 0x811c9dc5;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at]!, 0x01000193);
    hash ^= hash >>> 15;
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (let number; (number = slots[slot]!) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot + 1] !== hash) continue;
      let own = offsets[number]!;
      let at = start;
      if (offsets[number + 1]! - own !== end - start || this.tags[number] !== tag) continue;
      while (at < end && source[at] === bytes[own++]) at++;
      if (at === end) return number;
    }
    return adds ? this.insert(source, start, end, tag, hash, slot) : 0;
  }

  private insert(source: Uint8Array, start: number, end: number, tag: number, hash: number, slot: number): number {
    const number = this.count++;
    let own = this.offsets[number]!;
    if (own + end - start >= 2 ** 31) throw new RangeError('A column holds too much text.');
    const bytes = (this.bytes = withRoom(this.bytes, own + end - start));
    for (let at = start; at < end; at++) bytes[own++] = source[at]!;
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
