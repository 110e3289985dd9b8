// Leaves one .vsix beside package.json. It holds the bundled extension and the server's wheel.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import process from "node:process";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const PROJECT = "../..";
const PAGE = "dist/README.md";
const PYTHONS = ["python3", "python", "py"];

/** Returns the files that went into the bundle. */
async function bundleExtension() {
  const { metafile } = await build({
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    bundle: true,
    external: ["vscode"],
    platform: "node",
    target: "node20",
    minify: true,
    keepNames: true,
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}

function writeLicences(bundledFiles) {
  const libraries = new Set(bundledFiles.flatMap((file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...libraries].sort().map((folder) => {
    const licence = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, licence), "utf8")}`;
  });
  fs.writeFileSync("dist/third-party-notices.txt", notices.join("\n\n"));
  fs.copyFileSync(path.join(PROJECT, "LICENSE"), "LICENSE");
}

/** The extension's page shows a picture only from an https address or a data URI, and never from the package. */
function writePage() {
  const inline = (_, file) => `](data:image/png;base64,${fs.readFileSync(file, "base64")})`;
  fs.writeFileSync(PAGE, fs.readFileSync("README.md", "utf8").replace(/\]\(([\w./]+\.png)\)/g, inline));
}

function pythonWith(module) {
  return PYTHONS.find((python) => spawnSync(python, ["-c", `import ${module}`]).status === 0);
}

function buildWheel(python) {
  // The wheel is pure Python, so an older Python than the server needs can build it.
  const options = ["--quiet", "--no-deps", "--ignore-requires-python", "--wheel-dir", "dist"];
  const env = { ...process.env, HATCH_BUILD_NO_HOOKS: "1" }; // so that it is for every system
  execFileSync(python, ["-m", "pip", "wheel", ...options, PROJECT], { stdio: "inherit", env });
}

function buildWheelInNewEnvironment() {
  const python = pythonWith("ensurepip");
  if (!python) throw new Error(`none of ${PYTHONS.join(", ")} on PATH has pip or venv, which the wheel is built with`);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "eigenword-build-"));
  try {
    execFileSync(python, ["-m", "venv", folder], { stdio: "inherit" });
    buildWheel(path.join(folder, process.platform === "win32" ? "Scripts" : "bin", "python"));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

for (const name of fs.readdirSync(".")) {
  if (name === "dist" || name.endsWith(".vsix")) fs.rmSync(name, { recursive: true });
}
writeLicences(await bundleExtension());
writePage();
const python = pythonWith("pip");
if (python) buildWheel(python);
else buildWheelInNewEnvironment();
await createVSIX({ dependencies: false, allowMissingRepository: true, readmePath: PAGE, rewriteRelativeLinks: false });
