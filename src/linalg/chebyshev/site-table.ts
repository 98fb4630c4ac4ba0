/** What `SiteTable.get` returns for a site that was never added. */
export const ABSENT = -1;

/**
 * A map from sites to small integers whose memory follows its contents, not the system's size.
 * It is emptied and refilled once per site, where a `Map` would cost as much as the arithmetic.
 */
export class SiteTable {
  /** Open addressing, at most a quarter full. A key is site + 1, so that 0 is a free slot. */
  private keys = new Int32Array(64);
  private values = new Int32Array(64);
  private count = 0;

  get(site: number): number {
    const slot = this.slotOf(site);
    return this.keys[slot] === 0 ? ABSENT : this.values[slot];
  }

  /** Records a site that is not in the table yet. */
  add(site: number, value: number): void {
    if (4 * ++this.count > this.keys.length) this.grow();
    this.place(site, value);
  }

  clear(): void {
    this.keys.fill(0);
    this.count = 0;
  }

  private slotOf(site: number): number {
    const { keys } = this;
    const mask = keys.length - 1;
    // Fibonacci hashing: the top bits of site × 2³²/φ.
    let slot = Math.imul(site, 0x9e3779b1) >>> Math.clz32(mask);
    while (keys[slot] !== site + 1 && keys[slot] !== 0) slot = (slot + 1) & mask;
    return slot;
  }

  private place(site: number, value: number): void {
    const slot = this.slotOf(site);
    this.keys[slot] = site + 1;
    this.values[slot] = value;
  }

  private grow(): void {
    const { keys, values } = this;
    this.keys = new Int32Array(2 * keys.length);
    this.values = new Int32Array(2 * keys.length);
    keys.forEach((key, slot) => key !== 0 && this.place(key - 1, values[slot]));
  }
}
