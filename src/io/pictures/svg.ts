/** Markup that is already safe. Plain strings are escaped wherever they go. */
export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string;

/** Also replaces the characters that XML forbids even when escaped. */
function escape(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[&<>"']/g, (letter) => `&${ENTITIES[letter]};`);
}

const ENTITIES: Record<string, string> = {
  "&": "amp",
  "<": "lt",
  ">": "gt",
  '"': "quot",
  "'": "apos",
};

/** A length in pixels, as finely as it can be seen. */
export function pixels(length: number): string {
  return String(Math.round(100 * length) / 100);
}

export function element(
  name: string,
  attributes: Record<string, string | number>,
  ...content: (Content | readonly Content[])[]
): Markup {
  const listed = Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? pixels(value) : escape(value)}"`)
    .join("");
  const inner = content
    .flat()
    .map((part) => (part instanceof Markup ? part.text : escape(part)))
    .join("");
  return new Markup(inner ? `<${name}${listed}>${inner}</${name}>` : `<${name}${listed}/>`);
}
