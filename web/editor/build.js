// Bundles the editor into public/editor.js, and the licences of what it holds into public/editor-licences.txt.
// Both are checked in, so that building sarf needs no Node.

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

import { build } from "esbuild";

const web = join(import.meta.dirname, "..");

const { metafile } = await build({
  absWorkingDir: web,
  entryPoints: ["editor/editor.js"],
  outfile: "public/editor.js",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  banner: { js: "// Built by editor/build.js. Holds CodeMirror: see editor-licences.txt." },
});

const folders = Object.keys(metafile.inputs).flatMap((path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
const notices = await Promise.all(
  [...new Set(folders)].sort().map(async (folder) => {
    const { name, version } = JSON.parse(await readFile(join(web, folder, "package.json"), "utf8"));
    const licence = await readFile(join(web, folder, "LICENSE"), "utf8");
    return `${name} ${version}\n\n${licence.trim()}\n`;
  }),
);
await writeFile(join(web, "public/editor-licences.txt"), notices.join(`\n${"-".repeat(80)}\n\n`));
