/** A binary max-heap of vertices, whose gains may rise while they wait. */
export class GainQueue {
  size = 0;
  private readonly vertices: Int32Array;
  private readonly gains: Int32Array;
  /** A waiting vertex's place in the heap, plus one; 0 for the others. */
  private readonly place: Int32Array;

  constructor(capacity: number) {
    this.vertices = new Int32Array(capacity);
    this.gains = new Int32Array(capacity);
    this.place = new Int32Array(capacity);
  }

  push(vertex: number, gain: number): void {
    this.siftUp(this.size++, vertex, gain);
  }

  /** Adds to a vertex's gain, if it is waiting. */
  raise(vertex: number, amount: number): void {
    const at = this.place[vertex] - 1;
    if (at >= 0) this.siftUp(at, vertex, this.gains[at] + amount);
  }

  pop(): number {
    const { vertices, gains } = this;
    const top = vertices[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && gains[child + 1] > gains[child]) child++;
      if (gains[child] < gains[last]) break;
      this.put(at, vertices[child], gains[child]);
      at = child;
    }
    this.put(at, vertices[last], gains[last]);
    this.place[top] = 0;
    return top;
  }

  clear(): void {
    while (this.size > 0) this.place[this.vertices[--this.size]] = 0;
  }

  /** Among equal gains the latest comes first, so that a run of moves stays in one place. */
  private siftUp(at: number, vertex: number, gain: number): void {
    while (at > 0) {
      const above = (at - 1) >> 1;
      if (this.gains[above] > gain) break;
      this.put(at, this.vertices[above], this.gains[above]);
      at = above;
    }
    this.put(at, vertex, gain);
  }

  private put(at: number, vertex: number, gain: number): void {
    this.vertices[at] = vertex;
    this.gains[at] = gain;
    this.place[vertex] = at + 1;
  }
}
