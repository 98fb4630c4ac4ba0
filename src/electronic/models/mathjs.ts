import { all, create } from "mathjs/number";

/** mathjs on plain numbers. Each function is made when it is first used. Slow to import. */
export const math = create(all);
