// The Rust tools, and the archives that their makers publish of them.

/**
 * @typedef {object} Tool
 * @property {string} crate
 * @property {[string, ...string[]]} programs The first tells the version.
 * @property {string} version
 * @property {string} optimization Of a build from source: the least at which the tool is quick enough.
 * @property {string} [conda] Its name in conda-forge.
 * @property {{ path: string, sha256: string }} [archive] For this system, below the address of the releases.
 */

/** @typedef {Record<string, [target: string, sha256: string]>} Archives By Node's names for a system and a processor. */

const SYSTEM = `${process.platform}-${process.arch}`;

const TRUNK_VERSION = "0.21.14";
/** @type {Archives} */
const TRUNK = {
  "linux-x64": ["x86_64-unknown-linux-gnu", "f2b4680cd239693a646a2795e4633c625328d7b2a044fbe749fa3a2fe9e7036b"],
  "linux-arm64": ["aarch64-unknown-linux-gnu", "b1d8e60e454f7fc182d9a4d95d1506ffbae947d8ba90f8f6f02da93b60f980f9"],
  "darwin-x64": ["x86_64-apple-darwin", "f1ba0e3bbe24e0ae219c6d22c33e24e2825c1608dd27c2556e323495110f1a95"],
  "darwin-arm64": ["aarch64-apple-darwin", "764e299dd50d89442a4e96a236349f57961984b701e74d3dbdb39cd1c9f5101e"],
  "win32-x64": ["x86_64-pc-windows-msvc", "cd6ac15b9daff0365e5695036791ef2ce3c63f61c014f5a8c532363266e4569c"],
};

/** @type {Record<string, Archives>} By version, since the lock file chooses that. */
const WASM_BINDGEN = {
  "0.2.129": {
    "linux-x64": ["x86_64-unknown-linux-musl", "82d12bb940e2d4e72e0d5605387fc1b8ca179044e012b620f0ce4e7440e8320e"],
    "linux-arm64": ["aarch64-unknown-linux-musl", "2ed4351c35dd9440308bbb02767d47ea278efe851a52465300f3c94f5b6c2a87"],
    "darwin-x64": ["x86_64-apple-darwin", "7e028879a68ec53dae14048b55cc5215f6df75b17a9c1426fac8fa086d3202fd"],
    "darwin-arm64": ["aarch64-apple-darwin", "81d4a23d56b3c3eb8187658329116d50e0b228a93b343825fb71f70179051cd1"],
    "win32-x64": ["x86_64-pc-windows-msvc", "79e348c169d0c10c0b287647f1e753d0985353ca96800bc29be8f4261baf13e6"],
  },
};

/** @returns {Tool} */
export function trunkTool() {
  const [own, ending] = [TRUNK[SYSTEM], process.platform === "win32" ? "zip" : "tar.gz"];
  const folder = `trunk-rs/trunk/releases/download/v${TRUNK_VERSION}`;
  const archive = own && { path: `${folder}/trunk-${own[0]}.${ending}`, sha256: own[1] };
  return { crate: "trunk", programs: ["trunk"], version: TRUNK_VERSION, optimization: "0", conda: "trunk", archive };
}

/**
 * @param {string} version
 * @returns {Tool}
 */
export function wasmBindgenTool(version) {
  const own = WASM_BINDGEN[version]?.[SYSTEM];
  const folder = `wasm-bindgen/wasm-bindgen/releases/download/${version}`;
  return {
    crate: "wasm-bindgen-cli",
    programs: ["wasm-bindgen", "wasm-bindgen-test-runner"],
    version,
    optimization: "1",
    archive: own && { path: `${folder}/wasm-bindgen-${version}-${own[0]}.tar.gz`, sha256: own[1] },
  };
}
