import { __unstable__loadDesignSystem } from "@tailwindcss/node"
import postcss from "postcss"

/**
 * Returns a function that settles a list which contradicts itself: of two utilities that set the same
 * properties under the same variants, the later stays. It shares no code with the compiler.
 */
export async function createSettler(project) {
  const system = await __unstable__loadDesignSystem(project.read("app.css"), { base: project.root })
  const keys = new Map()
  const keyOf = (token) => {
    const [css] = system.candidatesToCss([token])
    if (!css) return token
    const properties = new Set()
    postcss.parse(css).walkDecls((declaration) => {
      if (declaration.parent.name !== "property")
        properties.add(declaration.prop + (declaration.important ?? ""))
    })
    const variants = token.split(/:(?![^[(]*[\])])/).slice(0, -1)
    const target = /:not\(:last-child\)|::placeholder/.exec(css)?.[0]
    return JSON.stringify([variants.sort(), target, [...properties].sort()])
  }
  return (list) => {
    const tokens = list.split(/\s+/).filter(Boolean)
    for (const token of tokens) if (!keys.has(token)) keys.set(token, keyOf(token))
    return tokens
      .filter(
        (token, index) =>
          !tokens.slice(index + 1).some((later) => keys.get(later) === keys.get(token)),
      )
      .join(" ")
  }
}
