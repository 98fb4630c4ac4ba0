// A row is a record of eight numbers, one cache line: four couplings, the diagonal, and the row's
// element of the two latest vectors. Further couplings spill, four at a time, into a list of
// their own. Neither loop then has an inner loop, and V8 runs them twice as fast as compressed rows.
const RECORD = 8;
const DIAGONAL = 4;
const EVEN = 6;
const ODD = 7;

// One workspace to a thread. While its arrays are the first ones, V8 compiles their addresses and
// lengths into the loops, which halves the time. Pages that are never touched cost no memory.
const CAPACITY = 2 ** 15;
const workspace = {
  records: new Float64Array(RECORD * CAPACITY),
  /** Four to a row: the start of each coupled row's record. */
  targets: new Int32Array(4 * CAPACITY),
  spillValues: new Float64Array(4 * CAPACITY),
  /** Five to a spill: four targets, then the record that they add to. */
  spillTargets: new Int32Array(5 * CAPACITY),
};

/**
 * The recurrence v_{k+1} = 2X v_k − v_{k−1} from v_0 = e_0, for a real symmetric X that is
 * written row by row. Rows come in shells: shell k holds those k hops from row 0.
 * A thread holds one matrix at a time.
 */
export class Recurrence {
  private rows = 0;
  private spills = 0;
  private couplings = 0;
  private readonly shellRows: number[] = [];
  private readonly shellSpills: number[] = [];
  /** ⟨v_{k+1}, v_k⟩ and ⟨v_{k+1}, v_{k+1}⟩ of the latest step. */
  private readonly products = new Float64Array(2);

  clear(): void {
    this.rows = this.spills = this.shellRows.length = this.shellSpills.length = 0;
  }

  startRow(): void {
    if (RECORD * this.rows === workspace.records.length) {
      workspace.records = doubled(workspace.records, Float64Array);
      workspace.targets = doubled(workspace.targets, Int32Array);
    }
    const row = this.rows++;
    for (let k = 0; k < RECORD; k++) workspace.records[RECORD * row + k] = 0;
    for (let k = 0; k < 4; k++) workspace.targets[4 * row + k] = 0;
    this.couplings = 0;
  }

  /** Sets X(row, column) in the latest row. */
  set(column: number, value: number): void {
    const row = this.rows - 1;
    if (column === row) {
      workspace.records[RECORD * row + DIAGONAL] = 2 * value;
    } else if (this.couplings < 4) {
      workspace.records[RECORD * row + this.couplings] = 2 * value;
      workspace.targets[4 * row + this.couplings++] = RECORD * column;
    } else {
      const place = this.couplings++ % 4;
      if (place === 0) this.startSpill();
      workspace.spillValues[4 * (this.spills - 1) + place] = 2 * value;
      workspace.spillTargets[5 * (this.spills - 1) + place] = RECORD * column;
    }
  }

  endShell(): void {
    this.shellRows.push(this.rows);
    this.shellSpills.push(this.spills);
  }

  /**
   * Fills `moments`, of odd length, with T_k(X)₀₀. Each step gives two, because
   * T_{2k} = 2T_k² − T_0 and T_{2k−1} = 2T_k T_{k−1} − T_1. It uses the matrix up.
   */
  evaluate(moments: Float64Array): void {
    const { products, shellRows, shellSpills } = this;
    const { records } = workspace;
    records[EVEN] = moments[0] = 1;
    const first = records[DIAGONAL] / 2;
    for (let k = 1; 2 * k < moments.length; k++) {
      // The light cone: v_k vanishes beyond shell k.
      const shell = Math.min(k, shellRows.length - 1);
      const [from, to] = k % 2 === 1 ? [EVEN, ODD] : [ODD, EVEN];
      if (this.spills > 0) this.applySpills(shellSpills[shell], from, to);
      this.step(shellRows[shell], from, to);
      if (k === 1) this.halveFirstStep(shellRows[shell]);
      moments[2 * k - 1] = 2 * products[0] - first;
      moments[2 * k] = 2 * products[1] - 1;
    }
  }

  private startSpill(): void {
    if (4 * this.spills === workspace.spillValues.length) {
      workspace.spillValues = doubled(workspace.spillValues, Float64Array);
      workspace.spillTargets = doubled(workspace.spillTargets, Int32Array);
    }
    const spill = this.spills++;
    for (let k = 0; k < 4; k++) {
      workspace.spillValues[4 * spill + k] = workspace.spillTargets[5 * spill + k] = 0;
    }
    workspace.spillTargets[5 * spill + 4] = RECORD * (this.rows - 1);
  }

  /** Takes the spilled part of 2X v_k from v_{k−1}, which `step` then subtracts. */
  private applySpills(count: number, from: number, to: number): void {
    const { records, spillValues: values, spillTargets: targets } = workspace;
    for (let v = 0, t = 0; v < 4 * count; v += 4, t += 5) {
      records[targets[t + 4] | to] -=
        values[v] * records[targets[t] | from] +
        values[v | 1] * records[targets[t + 1] | from] +
        values[v | 2] * records[targets[t + 2] | from] +
        values[v | 3] * records[targets[t + 3] | from];
    }
  }

  /** Overwrites v_{k−1} with v_{k+1} in the first `rows` rows. */
  private step(rows: number, from: number, to: number): void {
    const { records, targets } = workspace;
    let cross = 0;
    let square = 0;
    for (let row = 0; row < rows; row++) {
      const r = row << 3;
      const t = row << 2;
      const current = records[r | from];
      const next =
        records[r | 4] * current -
        records[r | to] +
        records[r] * records[targets[t] | from] +
        records[r | 1] * records[targets[t | 1] | from] +
        records[r | 2] * records[targets[t | 2] | from] +
        records[r | 3] * records[targets[t | 3] | from];
      records[r | to] = next;
      cross += next * current;
      square += next * next;
    }
    this.products[0] = cross;
    this.products[1] = square;
  }

  /** T_1 = X, where the recurrence gave 2X. */
  private halveFirstStep(rows: number): void {
    for (let row = 0; row < rows; row++) workspace.records[RECORD * row + ODD] /= 2;
    this.products[0] /= 2;
    this.products[1] /= 4;
  }
}

function doubled<T extends Float64Array | Int32Array>(array: T, Type: new (n: number) => T): T {
  const larger = new Type(2 * array.length);
  larger.set(array);
  return larger;
}
