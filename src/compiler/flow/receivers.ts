import { displayPath, type Place } from "../errors/diagnostic.js"
import { installedNameOf, isInstalled } from "../files/paths.js"
import type { PackageKind, Packages } from "../outside/packages.js"
import { isSourceFile } from "../read/syntax/parse.js"
import type { Cause } from "./calls.js"
import { type Receiver, strangerAt } from "./escape.js"
import type { External, FromPackage, Unknown } from "./expression.js"
import { packageOf, resultOfUnknown } from "./unknown.js"
import { optionsOf, type Value } from "./value.js"

/** What the analysis is told of the code outside the files that it reads. */
export interface Outside {
  packages: Packages
  /** Whether only one file is read, so that an import which leads nowhere is taken on trust. */
  isAlone?: boolean
}

/** These hand values from one place of the app to another, as `getContext` and `inject` do. */
const FRAMEWORK = /^(?:react|preact|vue|svelte|solid-js|#imports|#app)(?:\/|$)/
/** Modules that a bundler makes up, and files that hold no code. */
const NO_CODE =
  /^(?:\$app\/|\$env\/|~icons\/|#)|^[\w-]+:|\.(?:svg|png|jpe?g|s?css|sass|less)(?:\?|$)/

export function kindOf(
  { packages }: Outside,
  { importer = "", specifier, file }: External,
): PackageKind {
  // A tool that imports components by itself names them by their paths.
  const name = file && /^[./]|^[a-z]:/i.test(specifier) ? installedNameOf(file) : undefined
  return name ? packages.kindOf(file as string, name) : packages.kindOf(importer, specifier)
}

/** Whether an import leads to the project's own code or data, but not to a file that is read. */
export function isUnread(outside: Outside, external: External): boolean {
  const { specifier, file } = external
  if (specifier === "" || NO_CODE.test(specifier) || (file && isInstalled(file))) return false
  return !kindOf(outside, external).isInstalled
}

function describeUnread({ specifier, file }: External): string {
  if (!file) return `It goes to \`${specifier}\`, which cannot be resolved.`
  return `It goes to ${displayPath(file)}, which is not ${isSourceFile(file) ? "scanned" : "read"}.`
}

function packageReceiver(outside: Outside, own: Unknown, place: Place, takes: boolean): Receiver {
  const { external } = packageOf(own) as FromPackage
  if (isUnread(outside, external)) {
    const stranger = strangerAt(place, describeUnread(external), "package")
    return outside.isAlone ? { ...stranger, cause: () => undefined } : stranger
  }
  const kind = kindOf(outside, external)
  const cause = (): Cause => {
    const name = `\`${kind.name}\``
    if (kind.inlines)
      return { kind: "package", reason: `${name} turns its classes into styles.`, place }
    if (kind.merger)
      return { kind: "package", reason: `${name} merges its classes with others.`, place }
    return {
      kind: "read",
      reason: `It goes to ${name}, which may read its names.`,
      place,
      isDoubt: true,
    }
  }
  const takesClasses = (): boolean => takes && !kind.merger && !kind.inlines
  return { place, cause, own, takesClasses, inlines: () => kind.inlines }
}

/** A value that is not known, as the receiver of some arguments or props. */
function unknownReceiver(
  outside: Outside,
  callee: Unknown,
  given: Value[],
  place: Place,
  isComponent: boolean,
): Receiver {
  const own = resultOfUnknown(callee, given)
  if (packageOf(own)) return packageReceiver(outside, own, place, isComponent)
  // The calls of the function whose parameter it is are followed with what they pass.
  if (own.source) return { place, cause: () => undefined, own }
  const what = isComponent ? "component" : "function"
  return strangerAt(place, `It goes to a ${what} that cannot be followed.`)
}

export function componentReceiver(
  outside: Outside,
  type: External | Unknown,
  props: Value,
  place: Place,
): Receiver {
  if (type.kind === "unknown") return unknownReceiver(outside, type, [props], place, true)
  const source: FromPackage = {
    kind: "package",
    external: type,
    given: [props],
    keepsClasses: true,
  }
  return packageReceiver(outside, { kind: "unknown", source, isData: true }, place, true)
}

/** A function that is not followed, and what it returns. */
export function functionReceiver(
  outside: Outside,
  callee: External | Unknown,
  args: Value[],
  place: Place,
): { receiver: Receiver; result: Unknown } {
  if (callee.kind === "unknown" || callee.specifier === "") {
    const unknown: Unknown = callee.kind === "unknown" ? callee : { kind: "unknown" }
    const receiver = unknownReceiver(outside, unknown, args, place, false)
    return { receiver, result: receiver.own }
  }
  const name = callee.path.at(-1) ?? "default"
  const isFramework = FRAMEWORK.test(callee.specifier)
  const hasOptions = args.flatMap(optionsOf).some(({ kind }) => kind === "object")
  const keepsClasses = hasOptions && !isFramework
  const source: FromPackage = { kind: "package", external: callee, given: args, keepsClasses }
  const own: Unknown = { kind: "unknown", source, isData: true }
  // A hook or a method, as in `api.get(…)`, may bring what a server has sent.
  const isData = isFramework || callee.path.length > 1 || /^use[A-Z]/.test(name)
  const receiver = packageReceiver(outside, own, place, keepsClasses)
  return { receiver, result: receiver.own.source ? { ...own, isData } : receiver.own }
}
