// Runs tsc on all JavaScript that is not exempt.
//
// tsc checks every file that a checked file imports, and would guess types for the exempt ones that are
// often too narrow. So it runs on a copy of the tree, in which each exempt file is replaced by a
// declaration of its exports as `any`. Importing a name that does not exist is still an error.
import { spawnSync } from "node:child_process";
import { cpSync, globSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { init, parse } from "es-module-lexer";
import { EXEMPT } from "./exempt.js";

const PROJECTS = ["tsconfig.json", "tsconfig.node.json"];

/** @param {string} source */
function untypedDeclaration(source) {
  const [, exports] = parse(source);
  const lines = exports.map((exported) => {
    if (exported.type === "reexport-all") return `export * from "${exported.from}";`;
    if (exported.name === "default") return "export default {} as any;";
    // The name is a type too, since it may be a class.
    return `export const ${exported.name}: any; export type ${exported.name} = any;`;
  });
  return [...lines, "export {};"].join("\n");
}

/** @param {string} folder */
function copyTree(folder) {
  const sources = globSync("**/*.{js,mjs,cjs,d.ts}", { exclude: ["node_modules", "build", "dist"] });
  for (const path of [...PROJECTS, ...sources]) cpSync(path, join(folder, path));
  for (const path of EXEMPT) {
    rmSync(join(folder, path));
    writeFileSync(join(folder, path.replace(/\.js$/, ".d.ts")), untypedDeclaration(readFileSync(path, "utf8")));
  }
}

await init();
process.chdir(dirname(dirname(import.meta.dirname)));
const tsc = resolve("node_modules/typescript/bin/tsc");
// Inside the project, so that tsc finds node_modules.
mkdirSync("build", { recursive: true });
const copy = mkdtempSync("build/types-");
try {
  copyTree(copy);
  for (const project of PROJECTS) {
    const { status } = spawnSync(process.execPath, [tsc, "--project", project], { cwd: copy, stdio: "inherit" });
    if (status !== 0) process.exitCode = 1;
  }
} finally {
  rmSync(copy, { recursive: true });
}
