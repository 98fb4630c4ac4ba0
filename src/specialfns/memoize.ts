/**
 * Builds each table on first use and keeps it, keyed by the text of the arguments. Past `capacity`
 * tables, the one unused for longest is dropped. Callers share a table and must not change it.
 */
export function memoize<Key extends unknown[], Table>(
  build: (...key: Key) => Table,
  capacity = Infinity,
): (...key: Key) => Table {
  const tables = new Map<string, Table>();
  return (...key) => {
    const name = key.join();
    const table = tables.get(name) ?? build(...key);
    // A Map iterates in order of insertion, so its first key is the stalest.
    tables.delete(name);
    tables.set(name, table);
    if (tables.size > capacity) tables.delete(tables.keys().next().value as string);
    return table;
  };
}
