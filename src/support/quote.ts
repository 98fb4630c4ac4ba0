/** Text from a file, made short and printable for a message. */
export function quote(text: string): string {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return `"${shown.replace(/\p{C}/gu, "?")}"`;
}

/** A value as an error message shows it: text in quotes, so that "2" is not taken for 2. */
export function shown(value: unknown): string {
  return typeof value === "string" ? `"${value}"` : String(value);
}
