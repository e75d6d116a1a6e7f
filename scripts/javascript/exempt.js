import { readFileSync } from "node:fs";

/** The files that the linter and the type checker skip, as paths from the project's root. */
export const EXEMPT = readFileSync(new URL("exempt.txt", import.meta.url), "utf8")
  .split(/\r?\n/)
  .filter((line) => line && !line.startsWith("#"));
