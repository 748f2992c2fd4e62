// Puts the page into one file, whose path is the argument. scripts/web has compiled the Rust into `generated`.

import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { type Bundle, asScriptData, pack } from "./src/packing";

const REPOSITORY = "../../..";
const HEADLINE_FILES = [
  "any-lower-independent-thresholds.json",
  "any-upper-1-components.json",
  "n2-lower.json",
  "n2-upper.json",
  "any-lower.json",
  "any-upper.json",
];

function text(path: string): string {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}

function script(entry: string, define: Record<string, string> = {}): string {
  const options = { bundle: true, minify: true, write: false, format: "iife", target: "es2022", define } as const;
  return buildSync({ entryPoints: [entry], logLevel: "error", ...options })
    .outputFiles.map((file) => file.text)
    .join("");
}

/** The README's table, so that its figures are written down once. */
function headlineRows(): string {
  const lines = text(`${REPOSITORY}/README.md`).split("\n");
  const rows = lines.filter((line) => /^\| [A-Z]_any \|/.test(line)).map((line) => line.slice(2, -2).split(" | "));
  if (rows.length === 0 || rows.some((cells) => cells.length !== 5 || /[<&]/.test(cells.join()))) {
    throw new Error("README.md has no table of ratio, class, lower bound, upper bound and published range");
  }
  return rows
    .map(
      ([ratio = "", among = "", lower = "", upper = "", published = ""]) => `<tr>
<th scope="row">Mechanisms that ${among}</th>
<td><span class="claim">${lower} ≤ ${ratio} ≤ ${upper}</span><small>Published: ${published}</small></td>
<td class="outcome">not checked yet</td>
</tr>`,
    )
    .join("\n");
}

const licences = [
  `truthbound\n\n${text(`${REPOSITORY}/LICENSE-MIT`)}`,
  `fflate\n\n${text("node_modules/fflate/LICENSE")}`,
  text("generated/notices.txt"),
];
const bundle: Bundle = {
  wasm: pack(readFileSync("generated/core_bg.wasm")),
  licences: pack(Buffer.from(licences.join("\n"))),
  files: HEADLINE_FILES.map((name) => ({ name, data: pack(readFileSync(`${REPOSITORY}/certificates/best/${name}`)) })),
};
const main = script("src/main.ts", { WORKER_SOURCE: JSON.stringify(script("src/worker.ts")) });
const parts: Record<string, string> = {
  hash: createHash("sha256").update(main).digest("base64"),
  style: `<style>${text("style.css")}</style>`,
  rows: headlineRows(),
  scripts: `<script id="bundle" type="application/json">${asScriptData(bundle)}</script>\n<script>${main}</script>`,
};
const page = text("index.html").replace(/<!-- (\w+) -->|\{(hash)\}/g, (all, block?: string, inline?: string) => {
  return parts[block ?? inline ?? ""] ?? all;
});

const out = process.argv[2] ?? "truthbound.html";
writeFileSync(`${out}.partial`, page);
renameSync(`${out}.partial`, out);
