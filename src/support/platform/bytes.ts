const SIZE = /^(\d+\.?\d*|\.\d+) ?(?:([kmgt])(i?)b?|b)$/i;

/** Undefined for a text that is no size. Prefixes count in thousands, or with an i in 1024s. */
export function readBytes(text: string): number | undefined {
  const [, amount, prefix = " ", binary] = SIZE.exec(text.trim()) ?? [];
  const bytes = Number(amount) * (binary ? 1024 : 1000) ** " kmgt".indexOf(prefix.toLowerCase());
  return bytes >= 1 ? Math.round(bytes) : undefined;
}
