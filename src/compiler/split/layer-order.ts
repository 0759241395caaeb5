import type { Container, Root } from "postcss"
import { Refusal } from "./refusal.js"

/** The full names of the layers in a container, in order. `parent` ends with a dot. */
function layersIn(container: Container, parent: string): string[] {
  return (container.nodes ?? []).flatMap((node): string[] => {
    if (node.type === "rule") return layersIn(node, parent)
    if (node.type !== "atrule") return []
    const imported = /^import$/i.test(node.name) && /[\s"')]layer\b(?:\((.*?)\))?/.exec(node.params)
    if (!imported && node.name !== "layer") return layersIn(node, parent)
    const list = imported ? imported[1] : node.params
    if (!list) throw new Refusal("the Tailwind entry has a layer with no name")
    const names = list.split(",").map((name) => parent + name.trim())
    return [...names, ...layersIn(node, `${names[0]}.`)]
  })
}

/** A statement that puts the layers in the order that the stylesheet gives them. */
export const declareLayers = (stylesheet: Root): string =>
  `@layer ${[...new Set(layersIn(stylesheet, ""))].join(", ")};\n`
