/** Sites along each axis. */
export const SIDE = 64;

/** The number of the site at (x, y), wrapped round the periodic boundary. */
export const siteAt = (x, y) => ((x + SIDE) % SIDE) * SIDE + ((y + SIDE) % SIDE);

export const placeOf = (site) => [Math.floor(site / SIDE), site % SIDE];

function ring(radius, count) {
  return Array.from({ length: count }, (_, k) => {
    const angle = (2 * Math.PI * k) / count;
    const along = (wave) => SIDE / 2 + Math.round(radius * wave(angle));
    return siteAt(along(Math.cos), along(Math.sin));
  });
}

/** Arrangements of impurities to start from. */
export const SCENES = { corral: ring(15, 32), single: [siteAt(SIDE / 2, SIDE / 2)], clean: [] };
