import type { Lattice } from "../geometry.js";

/** The cells within `radius` of a centre along every axis, by the nearest periodic image. */
export class Box {
  private readonly centre: Int32Array;
  /** Whether each axis is too long for the box to cover it from everywhere. */
  private readonly cuts: boolean[];

  constructor(
    private readonly lattice: Lattice,
    private readonly radius: number,
  ) {
    const { size, periodic } = lattice;
    this.centre = new Int32Array(size.length);
    this.cuts = size.map((length, axis) => length > (periodic[axis] ? 2 * radius : radius) + 1);
  }

  moveTo(site: number): void {
    const { size } = this.lattice;
    for (let axis = size.length - 1, cell = this.cellOf(site); axis >= 0; axis--) {
      this.centre[axis] = cell % size[axis];
      cell = (cell / size[axis]) | 0;
    }
  }

  contains(site: number): boolean {
    return this.distanceTo(site) <= this.radius;
  }

  /** The most cells between the centre and a site along any axis that the box cuts. */
  distanceTo(site: number): number {
    const { size, periodic } = this.lattice;
    let distance = 0;
    for (let axis = size.length - 1, cell = this.cellOf(site); axis >= 0; axis--) {
      const length = size[axis];
      const rest = (cell / length) | 0;
      const direct = Math.abs(cell - rest * length - this.centre[axis]);
      const nearest = periodic[axis] ? Math.min(direct, length - direct) : direct;
      if (this.cuts[axis] && nearest > distance) distance = nearest;
      cell = rest;
    }
    return distance;
  }

  private cellOf(site: number): number {
    const { slots, orbitals } = this.lattice;
    return ((slots ? slots[site] : site) / orbitals) | 0;
  }
}
