// What a shell makes of values that were typed without quotes.
import { existsSync } from "node:fs";
import { looksLikeUnit } from "../support/units/energy.js";

const AXES_FLAG = /^--(size|supercell|spacing)$/;
const FLAG = /^(--[a-z][\w-]*)(?:=(.*))?$/is;

/** The arguments as they were meant: flags in lower case, and "300 K" or "4 4" as one value. */
export function asMeant(args: readonly string[], energyFlags: readonly string[]): string[] {
  const words: string[] = [];
  for (let k = 0; k < args.length; k++) {
    if (args[k] === "--") return [...words, ...args.slice(k)];
    const [, name, attached] = (args[k - 1] !== "--sbatch" && FLAG.exec(args[k])) || [];
    if (!name) {
      words.push(args[k]);
      continue;
    }
    const flag = name.toLowerCase();
    const last = attached === undefined ? k + 1 : k;
    let [value, next] = [attached ?? args[last], last + 1];
    // A word that names a file is the system.
    for (; next < args.length; next++) {
      const longer = continued(flag, value, args[next], energyFlags);
      if (longer === undefined || existsSync(args[next])) break;
      value = longer;
    }
    const isJoined = next > last + 1;
    words.push(isJoined || attached !== undefined ? `${flag}=${value}` : flag);
    if (isJoined) k = next - 1;
  }
  return words;
}

/** A flag's value with the next word, if that can only be a part of it. */
function continued(
  flag: string,
  value: string,
  word: string,
  energyFlags: readonly string[],
): string | undefined {
  if (flag === "--disorder" || energyFlags.includes(flag)) {
    return /[\d.)][ij]?$/.test(value) && looksLikeUnit(word) ? `${value} ${word}` : undefined;
  }
  const joined = /[x×,]$/i.test(value) || /^[x×,]/i.test(word) ? value + word : `${value},${word}`;
  if (AXES_FLAG.test(flag)) return /^\d[\d.x×,]*$/i.test(joined) ? joined : undefined;
  return flag === "--boundary" && /^(open|periodic)$/i.test(word) ? joined : undefined;
}

/** Says which flag's value has come apart, if a loose word follows one and is no file's name. */
export function splitValue(words: readonly string[]): string | undefined {
  const isLoose = (word?: string): boolean =>
    word !== undefined && !/^--|^-[a-z]|\.[a-z]\w*$/i.test(word) && !existsSync(word);
  for (const [k, word] of words.entries()) {
    const [, flag, attached] = FLAG.exec(word) ?? [];
    const [value, next] = attached === undefined ? words.slice(k + 1) : [attached, words[k + 1]];
    // The shell turns the * of an expression into the names of files.
    const isExpression =
      flag === "--potential" && isLoose(value) && next?.startsWith("--") === false;
    if (flag && isLoose(value) && (isLoose(next) || isExpression)) {
      return `unexpected argument "${next}" after ${flag} ${value}: put a value with spaces in quotes`;
    }
  }
  return undefined;
}
