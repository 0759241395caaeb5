/**
 * Negative if a version is older than a release such as `4.1`, and zero if it belongs to it. It is
 * `NaN` for a missing version and for canary builds, which are numbered 0.0.0.
 */
export function compareVersion(version: string | undefined, release: string): number {
  if (!version || version.startsWith("0.0.0")) return Number.NaN
  const parts = version.split(".").map((part) => Number.parseInt(part, 10))
  const leads = release.split(".").map((part, index) => (parts[index] ?? 0) - Number(part))
  return leads.find((lead) => lead !== 0) ?? 0
}
