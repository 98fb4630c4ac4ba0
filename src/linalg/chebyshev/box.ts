import type { Lattice } from "../geometry.js";

/** The cells within `radius` of a centre along every axis, by the nearest periodic image. */
export class Box {
  private readonly centre: Int32Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly radius: number,
  ) {
    this.centre = new Int32Array(lattice.size.length);
  }

  moveTo(site: number): void {
    const { size } = this.lattice;
    for (let axis = size.length - 1, cell = this.cellOf(site); axis >= 0; axis--) {
      this.centre[axis] = cell % size[axis];
      cell = (cell / size[axis]) | 0;
    }
  }

  contains(site: number): boolean {
    const { size, periodic } = this.lattice;
    for (let axis = size.length - 1, cell = this.cellOf(site); axis >= 0; axis--) {
      const length = size[axis];
      const rest = (cell / length) | 0;
      const distance = Math.abs(cell - rest * length - this.centre[axis]);
      const wraps = periodic[axis] && length - distance <= this.radius;
      if (distance > this.radius && !wraps) return false;
      cell = rest;
    }
    return true;
  }

  private cellOf(site: number): number {
    const { slots, orbitals } = this.lattice;
    return ((slots ? slots[site] : site) / orbitals) | 0;
  }
}
