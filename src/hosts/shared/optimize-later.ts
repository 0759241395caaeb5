import v8 from "node:v8"

const VERSION = Number.parseInt(process.versions.v8, 10)

/** V8 complains of a flag that it does not know, so only the major versions that have these get them. */
function setFlags(...flags: string[]): void {
  if (VERSION >= 11 && VERSION <= 13) for (const flag of flags) v8.setFlagsFromString(flag)
}

/**
 * For a process of tailfold's own. In its first seconds, V8 would spend two fifths of the processor
 * time on optimizing functions whose work is done by then, so it is told to wait for hotter ones.
 * Nor may it guess which objects will live long: a wrong guess keeps the trees of finished files in memory.
 */
export function optimizeLater(): void {
  setFlags(
    VERSION === 11 ? "--interrupt-budget=2000000" : "--invocation-count-for-turbofan=30000",
    "--no-allocation-site-pretenuring",
  )
}

/** By itself, V8 lets the heap grow to four times what was live before it collects the old objects again. */
export function collectSooner(): void {
  setFlags("--heap-growing-percent=70")
}
