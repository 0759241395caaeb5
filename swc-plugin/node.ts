export interface SwcSpan {
  start: number
  end: number
}

/** Any object in SWC's tree. Its fields vary between releases, so they are not spelled out. */
export interface SwcNode {
  type?: string
  span?: SwcSpan
  [field: string]: unknown
}

export function isObject(value: unknown): value is SwcNode {
  return typeof value === "object" && value !== null
}

/** The first string with the given value, at any depth. */
export function findString(node: unknown, value: string): SwcNode | undefined {
  if (!isObject(node)) return undefined
  if (node.type === "StringLiteral") return node.value === value ? node : undefined
  if (node.type === "TemplateElement") return node.raw === value ? node : undefined
  for (const key in node) {
    const found = key === "span" ? undefined : findString(node[key], value)
    if (found) return found
  }
  return undefined
}

/** The specifier of a program's first `import`. */
export function firstImportOf(program: SwcNode): SwcNode | undefined {
  const declaration = (program.body as SwcNode[]).find(({ type }) => type === "ImportDeclaration")
  return declaration?.source as SwcNode | undefined
}
