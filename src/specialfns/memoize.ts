/**
 * Builds each table on first use and keeps it, keyed by the text of the arguments. Once their
 * sizes add up to more than `capacity`, those unused for longest are dropped. Callers share a
 * table and must not change it.
 */
export function memoize<Key extends unknown[], Table>(
  build: (...key: Key) => Table,
  capacity = Infinity,
  sizeOf: (table: Table) => number = () => 1,
): (...key: Key) => Table {
  const tables = new Map<string, Table>();
  let size = 0;
  return (...key) => {
    const name = key.join();
    const table = tables.get(name) ?? build(...key);
    // A Map iterates in order of insertion, so entering each table afresh puts the stalest first.
    if (!tables.delete(name)) size += sizeOf(table);
    tables.set(name, table);
    for (const [staleName, stale] of tables) {
      if (size <= capacity) break;
      tables.delete(staleName);
      size -= sizeOf(stale);
    }
    return table;
  };
}
