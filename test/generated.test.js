import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generatedFiles } from "../scripts/generate/files.js";

test("the schema, the manual's tables and Python are as `npm run generate` makes them", async () => {
  const files = await generatedFiles();
  expect(files).toHaveLength(5);
  for (const [url, text] of files) expect(readFileSync(url, "utf8"), url.pathname).toBe(text);
});
