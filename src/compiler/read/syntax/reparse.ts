import type { Node, Program } from "@babel/types"
import type { Place, Source } from "../../errors/diagnostic.js"
import { obtain } from "../../maps.js"
import { isSourceFile, parseSource } from "./parse.js"
import { indexTree, type Tree } from "./tree.js"

/** A node, with the file that it is in. */
export interface Located {
  source: Source
  tree: Tree
  node: Node
}

/** A build keeps no syntax trees. This parses again the few files in which something clashes. */
export class Syntax {
  readonly #files = new WeakMap<Source, { tree: Tree; nodes: Map<string, Node> }>()
  readonly #parse: (source: Source) => Program

  constructor(parse: (source: Source) => Program = parseSource) {
    this.#parse = parse
  }

  /** The innermost node that is written exactly at a place. */
  at({ source, start, end }: Place): Located | undefined {
    // A library's lists are placed in its manifest.
    if (!isSourceFile(source.file)) return undefined
    const { tree, nodes } = obtain(this.#files, source, () => {
      const tree = indexTree(this.#parse(source))
      const all = [...tree.parents.keys()]
      return { tree, nodes: new Map(all.map((node) => [`${node.start} ${node.end}`, node])) }
    })
    const node = nodes.get(`${start} ${end}`)
    return node && { source, tree, node }
  }
}
