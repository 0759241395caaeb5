import v8 from "node:v8"

/** By the major version of V8, which complains of a flag that it does not know. */
function flagFor(version: number): string | undefined {
  if (version === 11) return "--interrupt-budget=2000000"
  return version >= 12 && version <= 13 ? "--invocation-count-for-turbofan=30000" : undefined
}

/**
 * For a process of tailfold's own. In its first seconds, V8 would spend two fifths of the processor
 * time on optimizing functions whose work is done by then, so it is told to wait for hotter ones.
 */
export function optimizeLater(): void {
  const flag = flagFor(Number.parseInt(process.versions.v8, 10))
  if (flag) v8.setFlagsFromString(flag)
}
