import { findInstalled, findPackage } from "../../compiler/config/package.js"
import { compareVersion } from "../../compiler/config/version.js"

export function nextVersion(app = process.cwd()): string {
  const folder = findInstalled("next", app)
  return folder ? findPackage(folder).version : ""
}

/**
 * How a release of Next.js takes loaders for Turbopack:
 * - `conditions`: lists of rules, each with a condition on a file's path and text;
 * - `globs`: one rule for each glob, under `turbopack`;
 * - `experimental`: the same, under `experimental.turbo`;
 * - `none`: not in a way that tailfold can use.
 */
export type RuleForm = "conditions" | "globs" | "experimental" | "none"

export function ruleFormOf(version: string): RuleForm {
  const isBefore = (release: string): boolean => compareVersion(version, release) < 0
  if (isBefore("15")) return "none"
  if (isBefore("15.3") || version.startsWith("15.3.0-")) return "experimental"
  // The canary releases of 15.6 became 16.
  return isBefore("15.6") ? "globs" : "conditions"
}
