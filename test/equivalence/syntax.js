const HEAD = 'import { cx } from "tailfold/macro"\n'

/** Each has what ESTree and Babel spell in different ways. */
export const SYNTAX = {
  "modules.ts": `"use client"; 'use strict'
${HEAD}import type A from "a"; import { type B, "s t" as c } from "b" with { type: "json" }
import q = require("q")
export * as all from "x"; export * from "y"; export type * as types from "z"; export { c as "a b" }
export const lazy = () => [import("./a", { with: {} }), import(\`./pages/\${c}\`), cx("p-1", q)]`,

  "classes.tsx": `${HEAD}import * as React from "react"
export abstract class Card<T> extends React.Component<T> implements React.Named {
  abstract size(cx): void; abstract name: string
  @observed(cx("p-1")) accessor own = cx("p-2"); static #shared = cx("p-3")
  #has(other) { return #shared in other && cx("p-4") }
  constructor(private list = cx("m-1")) { super() }
  get head() { return cx("m-2") }
  static { cx("m-3") }
  pick(cx): void; pick(key) {}
  render() { return <p className={cx(this.head, this.props.className)} /> }
}`,

  "types.ts": `${HEAD}enum Size { small = cx("p-1").length }
namespace Outer.Inner { export const list = cx("p-2") }
export function pick(cx: 1): void
export function pick<T extends typeof cx>(value: T) { return cx("p-3", value!) as string }
type Keys = { [cx in keyof Size]: (cx: 1) => void }`,

  "chains.ts": `${HEAD}export const pick = (a) =>
  cx("p-1", a?.b!.c?.(1).d, (a?.b).c, a?.[0]!, (a.b, a.c), ((a)), a.b?.())`,

  "objects.js": `${HEAD}export const table = {
  head() { "use strict"; return cx("p-1") }, get foot() { return cx("p-2") }, async *[cx("p-3")]() {},
  1: 2n, pattern: /a/g, none: null, large: 1e999, half: "\\ud800",
}
export function pick({ a = cx("m-1"), ...rest }, [b, , c]) {
  switch (a) { case rest.of(b): return rest.of(c) }
}`,

  "offsets.tsx": `\uFEFF${HEAD}const note = "é😀"\r
export const Card = ({ on }) => <p title="é😀" className={cx(\`p-1\r\n \${on && "m-1"} p-2\`)}>&lt;😀</p>`,

  "offsets.vue": `<template><p title="é😀" :class="cx('p-1', on?.a && \`m-1\`)" /></template>
<script setup lang="ts">${HEAD}const { on } = defineProps<{ on?: { a: boolean } }>()</script>`,

  "shebang.js": `#!/usr/bin/env node\n${HEAD}export const list = cx("p-1")`,
}

/** Each is left to Babel. */
export const BEYOND_OXC = {
  "entities.jsx": `${HEAD}export const card = <p className="[&amp;_a]:p-1" id={cx("p-1")} />`,
  "flow.js": `${HEAD}export const pick = (on: ?boolean) => cx((on: any) && "p-1")`,
  "proposal.js": `${HEAD}export other from "./other"\nexport const list = cx("p-1")`,
  "surrogate.js": `${HEAD}export const list = ["\ud800", cx("p-1")]`,
}
