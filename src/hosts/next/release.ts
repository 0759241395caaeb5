import { findInstalled, findPackage } from "../../compiler/config/package.js"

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
  if (/^1[0-4]\./.test(version)) return "none"
  if (/^15\.(?:[0-2]\.|3\.0-)/.test(version)) return "experimental"
  // The canary releases of 15.6 became 16.
  return /^15\.[3-5]\./.test(version) ? "globs" : "conditions"
}
