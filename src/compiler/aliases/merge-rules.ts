import { createRequire } from "node:module"
import { type Merger, UNREADABLE, Validator } from "../flow/mergers.js"
import { obtain } from "../maps.js"

type TailwindMerge = typeof import("tailwind-merge")
type Config = Record<string, unknown>

/** One way in which classes may have been merged. Rules with one key do the same. */
export interface MergeRule {
  key: string
  /** Gives the classes that are left of some. */
  merge?: (classes: string) => string
  isConfigured?: boolean
}

export const NO_MERGE: MergeRule = { key: "" }

/** The first of some packages that a file can import, and that has an export. */
export function loadMerger(
  importer: string,
  names: string[],
  needed: keyof TailwindMerge,
): TailwindMerge | undefined {
  for (const name of names) {
    try {
      const loaded = createRequire(importer)(name)
      if (typeof loaded[needed] === "function") return loaded
    } catch {
      // It is not installed, so the next one is tried.
    }
  }
  return undefined
}

/** The project's own copy, since releases differ in what they drop. */
function loadFor({ importer, package: name }: Merger, needed: keyof TailwindMerge): TailwindMerge {
  // Older releases of tailwind-variants leave the merging to tailwind-merge.
  const own = loadMerger(importer, [name, "tailwind-merge"], needed)
  return own ?? createRequire(import.meta.url)("tailwind-merge")
}

const isConfig = (value: unknown): value is Config =>
  typeof value === "object" &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof Validator)

/** The paths to the parts of a config that cannot be read. */
function holesIn(value: unknown, path: string[] = []): string[][] {
  if (value === UNREADABLE) return [path]
  const entries = Array.isArray(value) || isConfig(value) ? Object.entries(value) : []
  return entries.flatMap(([key, each]) => holesIn(each, [...path, key]))
}

/** Whether a hole is among the values of a theme key, or of a prefix, and so bears on few names. */
const isNarrow = ([, section, ...rest]: string[]): boolean =>
  section === "theme" ? rest.length >= 1 : section === "classGroups" && rest.length >= 3

/** A config that tailwind-merge takes, in which each hole matches all names or none. */
function fill(value: unknown, module: TailwindMerge, matches: boolean, isItem = false): unknown {
  if (value === UNREADABLE) return isItem ? (): boolean => matches : [(): boolean => matches]
  if (value instanceof Validator) return Reflect.get(module.validators, value.name)
  if (Array.isArray(value)) return value.map((each) => fill(each, module, matches, true))
  if (!isConfig(value)) return value
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [key, fill(each, module, matches)]),
  )
}

const keyOf = (value: unknown): string =>
  JSON.stringify(value, (_, each) => (each === UNREADABLE ? "?" : each))

function rulesOfConfigs(merger: Merger, configs: unknown[]): MergeRule[] | undefined {
  const key = `${merger.package} ${keyOf(configs)}`
  if (configs.length === 0) return [{ key, merge: loadFor(merger, "twMerge").twMerge }]
  const holes = configs.flatMap((config) => holesIn(config))
  if (!configs.every(isConfig) || !holes.every(isNarrow)) return undefined
  const module = loadFor(merger, "extendTailwindMerge")
  try {
    return (holes.length > 0 ? [false, true] : [false]).map((matches) => {
      const filled = configs.map((each) => fill(each, module, matches) as object)
      const merge = module.extendTailwindMerge((base) =>
        filled.reduce<typeof base>((all, each) => module.mergeConfigs(all, each), base),
      )
      // A config is only looked at on the first call.
      merge("p-0")
      return { key: `${key} ${matches}`, merge, isConfigured: true }
    })
  } catch {
    return undefined
  }
}

/** tailwind-variants has a switch, and also takes the sections of `extend` at the top of its config. */
function rulesOfTv(merger: Merger, options: unknown[]): MergeRule[] | undefined {
  if (!options.every(isConfig)) return undefined
  const merges = options.findLast(({ twMerge }) => twMerge !== undefined)?.twMerge ?? true
  if (merges === false) return [NO_MERGE]
  const configs = options.flatMap(({ twMergeConfig: config }) => {
    if (!isConfig(config)) return config ?? []
    const { extend, override, prefix, cacheSize: _, ...sections } = config
    return [{ extend: sections }, { extend, override, prefix }]
  })
  const rules = rulesOfConfigs(merger, configs)
  return rules && merges === UNREADABLE ? [NO_MERGE, ...rules] : rules
}

/** Runs the project's mergers with the configs that were read for them. */
export class MergeRules {
  readonly #known = new Map<string, MergeRule[] | null>()

  /**
   * Each way in which a merger may work, or nothing if its config cannot be told. `tvSettings` may be
   * assigned before a call or after it, so both count.
   */
  of(merger: Merger, tvSettings: unknown[]): MergeRule[] | undefined {
    const { package: name, configs } = merger
    const settings = name === "tailwind-variants" ? tvSettings : undefined
    const create = (): MergeRule[] | undefined => {
      if (!settings) return rulesOfConfigs(merger, configs)
      const ways = [configs, ...settings.map((_, at) => [...settings.slice(0, at + 1), ...configs])]
      const all = ways.map((options) => rulesOfTv(merger, options))
      return all.every((rules) => rules !== undefined) ? all.flat() : undefined
    }
    return (
      obtain(this.#known, keyOf([name, configs, settings]), () => create() ?? null) ?? undefined
    )
  }
}

/** What several mergers do, one after another. */
export function inTurn(rules: MergeRule[]): MergeRule {
  const merging = [...new Map(rules.map((rule) => [rule.key, rule])).values()].filter(
    ({ merge }) => merge,
  )
  if (merging.length < 2) return merging[0] ?? NO_MERGE
  return {
    key: merging.map(({ key }) => key).join("\n"),
    merge: (classes) => merging.reduce((left, { merge }) => merge?.(left) ?? left, classes),
    isConfigured: merging.some(({ isConfigured }) => isConfigured),
  }
}
