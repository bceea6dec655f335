// System packages. Their names are Debian 12's, so only there is anything installed, and nothing is ever removed.
import { existsSync, readFileSync } from "node:fs";
import { ask, run, say, stop } from "../shell.mjs";

const OS_RELEASE = "/etc/os-release";

export function isDebian12() {
  const release = existsSync(OS_RELEASE) ? readFileSync(OS_RELEASE, "utf8") : "";
  return /^ID="?debian"?$/m.test(release) && /^VERSION_ID="?12"?$/m.test(release);
}

/**
 * @param {string[]} packages
 * @param {string} purpose
 */
export function systemPackages(packages, purpose) {
  if (!isDebian12()) stop(`${purpose} is missing. Install it, then run this again.`);
  const missing = packages.filter((name) => !ask("dpkg-query", ["-Wf", "${Status}", name])?.endsWith("ok installed"));
  if (missing.length === 0) return;
  const install = ["install", "-y", "--no-remove", "--no-install-recommends", ...missing];
  if (process.getuid?.() !== 0) {
    stop(
      `${purpose} is missing. Run this, then try again:\n  sudo apt-get update && sudo apt-get ${install.join(" ")}`,
    );
  }
  say(`running as root, so installing system packages for ${purpose}: ${missing.join(" ")} (about 1 minute)`);
  run("apt-get", ["update", "-qq"]);
  run("apt-get", install, {
    env: { DEBIAN_FRONTEND: "noninteractive" },
    advice: `Set-up never removes a package to make room. Install ${purpose} yourself, then run this again.`,
  });
}
