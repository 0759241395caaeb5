import type { Definition, Props, Shape } from "./types.js"

/** The app's own, which each compiled file imports. */
declare const React: typeof import("react")

/** A tag's name or a component. A styled one has its variants in `tailfold`. */
type Tag = (string | ((props: Props) => null)) & { tailfold?: Shape["options"] }

/**
 * A styled component around another one hands it `as` and its props, so that both styles stay. On
 * the server, a client component is a proxy that throws if a member is read, hence the `in`. A
 * function as `className`, as React Aria takes, is handed on as a function.
 */
export function styled(
  tag: Tag,
  definition: Definition<string | { base(): string }>,
  attrs: Props | null,
): Shape {
  const inner = "tailfold" in Object(tag) && tag.tailfold
  const { options, defaults } = definition
  const has = (object: object, name: string): boolean => Object.hasOwn(object, name)
  const render = (given: Props, ref?: unknown): React.ReactElement => {
    const props = { ...attrs }
    const rest: Props = {}
    for (const name in given) if (given[name] !== undefined) props[name] = given[name]
    const own = [attrs && attrs.className, given.className]
    const type = (!inner && (props.as as Tag)) || tag
    for (const name in props) {
      const isOurs = name == "as" || name[0] == "$" || has(options, name)
      if (name != "class" && (!isOurs || (inner && (!has(options, name) || has(inner, name)))))
        rest[name] = props[name]
    }
    const classesWith = (className: unknown): string => {
      const classes = definition({ ...props, className })
      return typeof classes == "string" ? classes : classes.base()
    }
    rest.className =
      typeof type != "string" && own.some((each) => typeof each == "function")
        ? (...state: unknown[]) =>
            classesWith(own.map((each) => (typeof each == "function" ? each(...state) : each)))
        : classesWith(own)
    if (ref) rest.ref = ref
    return React.createElement(type, rest)
  }
  const Styled =
    parseInt(React.version) < 19 ? React.forwardRef(render) : (props: Props) => render(props)
  return Object.assign(Styled, { options, defaults, tailfold: { ...inner, ...options } })
}
