import v8 from "node:v8"

/** By the major version of V8, which complains of a flag that it does not know. */
function flagsFor(version: number): string[] {
  if (version < 11 || version > 13) return []
  return [
    version === 11 ? "--interrupt-budget=2000000" : "--invocation-count-for-turbofan=30000",
    "--no-allocation-site-pretenuring",
  ]
}

/**
 * For a process of tailfold's own. In its first seconds, V8 would spend two fifths of the processor
 * time on optimizing functions whose work is done by then, so it is told to wait for hotter ones.
 * Nor may it guess which objects will live long: a wrong guess keeps the trees of finished files in memory.
 */
export function optimizeLater(): void {
  for (const flag of flagsFor(Number.parseInt(process.versions.v8, 10))) v8.setFlagsFromString(flag)
}
