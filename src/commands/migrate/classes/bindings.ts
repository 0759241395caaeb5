import type { Function as FunctionNode, Node } from "@babel/types"
import { obtain } from "../../../compiler/maps.js"
import { libraryOf, PACKAGES, packageOf } from "../../../compiler/read/class-libraries.js"
import { exportsOf } from "../../../compiler/read/exports.js"
import { MACRO_SPECIFIER } from "../../../compiler/read/parse.js"
import { type Binding, ownerOf, referencesTo, type Step } from "../../../compiler/read/scope.js"
import { callOf, literalKey, memberOf, userOf } from "../../../compiler/read/tree.js"
import type { Script } from "../workspace.js"
import type { Evaluator } from "./evaluator.js"
import { placeOf } from "./units.js"
import {
  anyOf,
  type Frame,
  get,
  mapOptions,
  NOTHING,
  OPEN,
  objectOf,
  UNDEFINED,
  type Value,
  withDefault,
} from "./value.js"

export const isLibrary = (specifier: string): boolean =>
  specifier === MACRO_SPECIFIER || PACKAGES.includes(packageOf(specifier))

/** Records the step, so that a helper, import or export can be removed once nothing goes through it. */
function through(script: Script, node: Node, value: Value): Value {
  if (value.kind !== "library" || value.library.isMacro) return value
  return { ...value, alias: { script, node, from: value.alias } }
}

export function importValue(
  evaluator: Evaluator,
  { source }: Script,
  specifier: string,
  name: string,
): Value {
  const { workspace } = evaluator
  const file = workspace.resolve(source.file, specifier)
  const script = file === undefined ? undefined : workspace.script(file)
  if (script && specifier !== MACRO_SPECIFIER)
    return name === "*"
      ? { kind: "module", script }
      : (exportValue(evaluator, script, name) ?? OPEN)
  if (isLibrary(specifier) && name !== "*")
    return { kind: "library", library: libraryOf(specifier, name) }
  return { kind: "external", specifier, name, importer: source.file }
}

export function exportValue(
  evaluator: Evaluator,
  script: Script,
  name: string,
  seen = new Set<Script>(),
): Value | undefined {
  if (seen.has(script)) return undefined
  seen.add(script)
  const { names, stars } = exportsOf(script.tree)
  const found = names.get(name)
  if (found) {
    const frame = evaluator.rootOf(script)
    return evaluator.once(frame, found, () => {
      const value =
        "local" in found
          ? evaluator.evaluate(frame, found.local)
          : importValue(evaluator, script, found.from, found.name)
      return found.specifier ? through(script, found.specifier, value) : value
    })
  }
  for (const specifier of name === "default" ? [] : stars) {
    const other = importValue(evaluator, script, specifier, "*")
    const value = other.kind === "module" && exportValue(evaluator, other.script, name, seen)
    if (value) return value
  }
  const library = stars
    .filter(isLibrary)
    .map((specifier) => libraryOf(specifier, name))
    .find(({ role }) => role !== "other")
  return library && { kind: "library", library }
}

function destructure(
  evaluator: Evaluator,
  frame: Frame,
  id: Node,
  start: Value,
  path: Step[],
): Value {
  const value = path.reduce(
    (of: Value, step): Value =>
      "key" in step
        ? evaluator.member(of, step.key)
        : { kind: "object", parts: [{ spread: () => of, without: step.without }] },
    start,
  )
  const parent = frame.script.tree.parents.get(id)
  return parent?.type === "AssignmentPattern" && parent.left === id
    ? withDefault(value, () => evaluator.evaluate(frame, parent.right))
    : value
}

function parameterValue(
  evaluator: Evaluator,
  frame: Frame,
  { id, owner, index, path }: Binding & { kind: "parameter" },
): Value {
  if (frame.owner !== owner) return destructure(evaluator, frame, id, OPEN, [])
  if (owner.params[index]?.type === "RestElement")
    return { kind: "array", items: frame.args.slice(index) }
  return destructure(evaluator, frame, id, frame.args[index] ?? UNDEFINED, path)
}

const assignments = new WeakMap<Binding, { key?: string; operator: string; node: Node }[]>()

/** What the file assigns to a name or to its members, or pushes to it. */
function assignmentsOf(
  { tree }: Script,
  binding: Binding,
): { key?: string; operator: string; node: Node }[] {
  return obtain(assignments, binding, () =>
    referencesTo(tree, binding).flatMap((reference) => {
      const member = memberOf(tree, reference)
      const key = member && (literalKey(member.property, member.computed) ?? "")
      const pushed = member && /^(?:push|unshift)$/.test(key ?? "") && callOf(tree, member)
      if (pushed) return pushed.arguments.map((node) => ({ operator: "push", node }))
      const user = userOf(tree, member ?? reference)
      return user.type === "AssignmentExpression" && user.left === (member ?? reference)
        ? [{ key, operator: user.operator, node: user.right }]
        : []
    }),
  )
}

function withAssignments(
  evaluator: Evaluator,
  frame: Frame,
  binding: Binding,
  start: Value,
): Value {
  let value = start
  for (const { key, operator, node } of assignmentsOf(frame.script, binding)) {
    const given = (): Value => evaluator.evaluate(frame, node)
    if (key !== undefined) {
      value = mapOptions(value, (each) => {
        const old = each.kind === "function" ? (each.members ?? NOTHING) : each
        const assigned = objectOf([[key, () => anyOf([get(old, key), given()])]])
        const parts = [{ spread: () => old }, { spread: () => assigned }]
        if (each.kind === "function") return { ...each, members: { kind: "object", parts } }
        return each.kind === "object" ? { kind: "object", parts } : each
      })
    } else if (operator === "push")
      value = mapOptions(value, (each) =>
        each.kind === "array" ? { kind: "array", items: [...each.items, given()] } : each,
      )
    else if (operator === "+=") value = { kind: "join", merge: "none", items: [value, given()] }
    else value = anyOf([value, given()])
  }
  return value
}

function declaredValue(evaluator: Evaluator, frame: Frame, binding: Binding): Value {
  const { script } = frame
  if (binding.kind === "import")
    return importValue(evaluator, script, binding.specifier, binding.imported)
  if (binding.kind === "parameter") return parameterValue(evaluator, frame, binding)
  if (binding.kind === "function") return evaluator.evaluate(frame, binding.node)
  const parent = script.tree.parents.get(binding.id) as Node
  if (binding.kind === "variable") {
    // A variable without a value is either assigned later, or takes its values from a loop.
    const isAssigned = assignmentsOf(script, binding).length > 0
    const unset: Value = isAssigned
      ? UNDEFINED
      : { kind: "unknown", place: placeOf({ script, node: binding.id }) }
    const value = binding.init ? evaluator.evaluate(frame, binding.init) : unset
    return destructure(evaluator, frame, binding.id, value, binding.path)
  }
  if (parent.type === "TSEnumDeclaration") {
    return objectOf(
      parent.members.map(({ id, initializer }) => [
        literalKey(id) ?? "",
        () => (initializer ? evaluator.evaluate(frame, initializer) : OPEN),
      ]),
    )
  }
  const members = parent.type === "ClassDeclaration" ? parent.body.body : []
  const render = members.find(
    (each) => each.type === "ClassMethod" && literalKey(each.key) === "render",
  )
  return render ? { kind: "function", node: render as FunctionNode, frame } : OPEN
}

/** What a name holds, in the call of its function that `frame` belongs to. */
export function bindingValue(evaluator: Evaluator, from: Frame, binding: Binding): Value {
  const { script } = from
  const owner = ownerOf(script.tree, binding.kind === "function" ? binding.node : binding.id)
  let home: Frame | undefined = from
  while (home && home.owner !== owner) home = home.outer
  const frame = home ?? evaluator.rootOf(script)
  return evaluator.once(frame, binding, () => {
    const declared = declaredValue(evaluator, frame, binding)
    if (declared.kind === "library")
      return owner === script.tree.program ? through(script, binding.id, declared) : declared
    return withAssignments(evaluator, frame, binding, declared)
  })
}
