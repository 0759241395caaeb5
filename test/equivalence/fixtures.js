import { IMPORT } from "../support/project.js"

// Files that every compiler must treat alike. Each exports `result`. Utilities are all `p-…` or
// `m-…`, so one that was not compiled shows in the result.

const MACRO = '"tailfold/macro"'
const HTML = 'import { renderToStaticMarkup as html } from "react-dom/server"\n'

export const FIXTURES = {
  "tw.js": `${IMPORT}
const gap = "m-1 m-2", parts = ["p-1", "m-3"], shared = tw${"`p-9`"}
const pick = (on) => tw${'`p-1 ${gap} ${on ? "p-2" : shared} ${on && "m-4"} ${parts}`'}
export const result = [
  tw${"`p-1\n\tmd:p-2`"}, tw${"`group/row peer .card p-1`"}, tw${"``"}, (tw)${"`p-3`"}.length,
  tw${"`[&_.a\\_b]:p-1 after:content-['\\2192']`"}, pick(true), pick(false),
  tw.level(1)${"`p-1`"}, tw["level"](-2)${"`p-1`"}, cx.level(+3)("p-1"),
]`,

  "cx.js": `${IMPORT}
const log = []
const see = (value) => (log.push(value), value)
const all = (on, extra, key) => [
  cx("p-1", on && "p-2", extra), cx(on ? "p-1" : on === 0 ? "p-2" : null),
  cx(extra || "p-3", extra ?? "p-4", (on && "m-1") || "m-2"),
  cx(["p-1", , [on && "p-2"], ...[extra]], ...[extra, key]),
  cx({ "p-1": on, "m-1 m-2": !on, ["p-2"]: true, [key]: on, flex: on, ...{ own: on } }),
  cx(\`p-1\${on ? " p-2" : ""}\`, "p-" + "3", 'm-\\x31', void 0, false, 0, 7),
  cx(see(1) && "p-1", (see(2), extra), see(3) ? see("a") : see("b")),
  cx((on ||= 0) && "p-1", extra?.length && "p-2", extra?.trim?.(), typeof on, /o/.test(on) && 2n > 1n && "p-3"),
  cx("p-1", on && "p-2").split(" ").length, !cx(on && "p-1"), cx(),
]
const flex = false
export const result = [all(true, "x", "k"), all(0, undefined, "j"), cx({ flex }), log]`,

  "nested.js": `${IMPORT}
const box = variants({ base: "p-1", variants: { on: "m-1" } })
const id = (value) => value
const all = (on) => [
  cx(cx("p-1", on && "p-2").length > 12 && "m-1", id(tw\`p-3\`), on ? tw\`p-4\` : cx("p-5", on)),
  cx({ "m-2": id(cx(on && "p-1")) }, box({ on }), box({ on: true }), box()),
  cx(tw\`p-1\` && "p-2", [on].map((each) => cx("m-1", each && id(cx("m-2", each && "m-3"))))),
  box({ className: tw\`p-8\` }), box({ on, className: cx("p-1", on && "p-2") }), box?.().length,
]
export const result = [all(true), all(false)]`,

  "variants.js": `${IMPORT}
const sizes = Object.freeze({ 0: "p-0", 2: ["p-2", "m-2"], "x-l": tw\`p-9\` })
const common = { defaultVariants: { size: 2 } }, { base } = { base: "m-1" }, tone = "tone"
const button = variants({
  base, ...common, level: 1, required: ["tone"],
  variants: { size: sizes, [tone]: { a: "m-3", b: null }, off: "m-4" },
  compoundVariants: [{ size: [0, 2], tone: "a", class: "p-5" }, { off: true, className: "p-6" }],
})
const short = variants(["p-1", "m-1"].join(" "), { variants: { on: { true: "p-2", false: "p-3" } } })
const props = [undefined, { size: 0, tone: "a" }, { size: null, off: true }, { size: "x-l", class: ["own"] }]
export const result = [
  props.map((each) => button(each)), button({ size: 0, off: true }), short({ on: false }),
  button.options, button.defaults,
]`,

  "composed.js": `${IMPORT}
const card = variants({
  slots: { base: "p-1", title: "m-1" },
  variants: { size: { sm: { base: "p-2", title: "m-2" }, lg: { title: "m-3" } } },
  compoundSlots: [{ slots: ["base", "title"], size: "lg", class: "p-4" }],
})
const wide = variants({ extend: card, variants: { flat: { true: { title: "m-0" } } } })
const grid = variants({ variants: { gap: { 1: "p-1", 2: "p-2" } }, responsive: { gap: ["md"] } })
const both = variants({ extend: [grid, variants("m-5")], base: "m-6" })
const use = (size) => [card({ size }).title(), wide({ size, flat: true }).base({ class: "own" })]
export const result = [use("sm"), use("lg"), card({ size: "sm" }).title(), both({ gap: { base: 1, md: 2 } })]`,

  "imported.js": `${IMPORT}import s, { sep as p, posix } from "node:path"
const DENSE = true, shared = [s.delimiter, "m-1"]
const box = variants({
  base: ["p-1", p, DENSE && "p-2", { "p-3": !DENSE }, ...shared],
  variants: { on: { true: posix.sep, false: cx("p-4", posix.delimiter) } },
})
const card = variants({ slots: { title: [posix.basename(tw\`m-2\`), "m-3"] }, extend: box })
export const result = [box(), box({ on: true }), box({ on: false }), card({ on: true }).title()]`,

  "styled.jsx": `${IMPORT}${HTML}
const parent = variants({ base: "m-1", variants: { tone: { a: "m-2" } } })
const title = "Hi"
const config = { extend: parent, base: "p-1", attrs: { type: "button", title, "data-x": cx("p-7", title && "p-8") } }
const Button = styled("button", config), Again = styled("input", config)
const ui = { Link: (props) => <a {...props} /> }
const Link = styled(ui.Link, "p-2"), Loud = styled(Button, { variants: { loud: "p-3" } })
const Plain = styled("p", parent)
export const result = html(<><Button tone="a" /><Again /><Link href="/" /><Loud loud as="i" /><Plain $x={1} /></>)`,

  "markup.jsx": `"use client"
${IMPORT}${HTML}
const Box = ({ tw: own, on, ...rest }) => <b {...rest} cx="1" data-x="#" className={cx("p-1", on && "p-2", own)} />
const icons = { tw: () => <tw className={tw\`p-1\`}>tw\`text\`</tw> }
export default function Page() {
  return <i className={tw\`p-1\`} title={(tw\`p-1\`)}><Box on tw={tw\`m-1\`} /><icons.tw /></i>
}
export const result = html(<Page />)`,

  "names.js": `${IMPORT}
class Panel {
  static style = tw\`p-1\`
  #own = tw\`p-1\`
  static { Panel.late = tw\`p-1\` }
  constructor(first = tw\`p-1\`) { this.first = first }
  get own() { return [this.#own, this.#secret()] }
  #secret() { const inner = tw\`p-1\`; return inner }
}
const Named = class Inner { [tw\`p-1\`]() {} }
const object = { key: tw\`p-1\`, method() { return tw\`p-1\` }, get got() { return tw\`p-1\` } }
const outer = function inner() { const { a = tw\`p-1\`, b: [c = tw\`p-1\`] = [] } = {}; return [a, c] }
export function* named() { yield cx("p-1", yield) }
export default class Main { static style = tw\`p-1\` }
export const result = [
  Panel.style, Panel.late, new Panel().first, new Panel().own, Object.getOwnPropertyNames(Named.prototype),
  object.key, object.method(), object.got, outer(), [...named()], Main.style,
]`,

  "shadowed.js": `${IMPORT}
const own = (text) => \`own:\${text}\`
const results = [((tw) => tw\`a\`)(own), (({ cx }) => cx("b"))({ cx: own }), (({ cx = own }) => cx("c"))({})]
{ const tw = own; results.push(tw\`d\`) }
try { throw own } catch (cx) { results.push(cx("e")) }
for (const cx of [own]) results.push(cx("f"))
switch (1) { case 1: let cx = own; results.push(cx("g")) }
function hoisted() { { var tw = own } return tw\`h\` }
const recursive = function cx(n) { return n ? cx(0) : "i" }
const object = { cx: own, set tw(cx) { results.push(cx("j")) }, method(...[cx]) { return cx("k") } }
class Thing { constructor(cx) { this.tw = cx("l") } static { var cx = own; results.push(cx("m")) } }
object.tw = own
tw: for (;;) break tw
// tw\`comment\`
export const result = [results, hoisted(), recursive(1), object.cx("n"), object.method(own), new Thing(own).tw, "tw\`o\`", tw\`p-1\`]`,

  "clashes.js": `${IMPORT}
const _tf_join = "mine", Array = "array", p = "outer", k0 = "key"
function make(Object, String, v, s) {
  const box = variants({ base: "p-1", variants: { size: { 1: "p-2" } } })
  return [box({ size: v }), cx("m-1", [s].flat(), p, k0, _tf_join, Array, Object, String)]
}
export const result = make("object", "string", 1, "s")`,

  "aliases.js": `import { tw as t, "cx" as join } from ${MACRO}
import ${MACRO}
export const result = [t\`p-1\`, join("p-1", globalThis.nothing), make("p-2")()]
import { variants as make, styled as unused } from ${MACRO}`,

  "aliased/tables.tsx": `import { cn } from "./lib/utils"
const same = <T,>(table: T): T => table
const PAD = { sm: "p-2", lg: ["p-6", "m-1"], 1: \`p-7\` } as const
const LOOKS = same({ sm: { root: "m-2" }, lg: { root: ["m-3", "p-3"].join(" ") } })
const all = (size: any, big: boolean) => {
  const { root } = LOOKS[size] ?? LOOKS.sm, gap = big ? "m-4" : "m-5"
  return [cn(PAD[size]!, big && "p-4"), cn(LOOKS[size]?.root ?? PAD.sm, root, gap), cn(["p-8", "p-9"][+big])]
}
export const result = [all("sm", true), all("lg", false), all(1, true), all("none", false)]`,

  "aliased/calls.tsx": `/* 🎉 */ import { cn } from "./lib/utils.js"
import clsx, { type ClassValue, clsx as kept } from "clsx"
import * as merge from "tailwind-merge"
const card = "p-4"
const all = (code: string, on: ClassValue) => [
  cn(card, on && "p-2", clsx({ "m-1": on }), \`m-2 flag:\${code}\${cn("p-3")}\`), merge.twMerge("p-1", code),
  // tailfold-ignore
  kept("flex", kept("grow")),
  [code].map(kept),
]
export const result = [all("de", true), all("fr", false)]`,

  "aliased/definitions.ts": `import { cva as old, type VariantProps } from "class-variance-authority"
import { cva } from "cva"
import { tv } from "tailwind-variants"
import { sep } from "node:path"
const a = old("p-1", { variants: { size: { lg: ["p-2", sep] } } })
const b = cva({ base: "m-1", variants: { on: { true: "m-2" } } }), c = cva({ composes: b, base: "m-3" })
const d = tv({ slots: { icon: ["p-1", sep] }, variants: { on: { false: { icon: "p-2" } } } })
const e = tv({ extend: d, base: "m-1" }), left = tv({ base: String("flex") })
const props: VariantProps<typeof a> = { size: "lg" }
export const result = [a(props), c({ on: true }), e().icon(), e().base(), e.variantKeys, left()]`,

  "namespace.js": `import * as tf from ${MACRO}
export const result = [tf.tw\`p-1\`, tf["cx"]("p-1", globalThis.nothing), tf.tw.level(1)\`p-1\`]`,

  "namespace.ts": `import * as tf from ${MACRO}
const box = tf.variants({ base: "p-1" })
export interface Props extends tf.VariantProps<typeof box> { tag: typeof tf.tw }
export class Model implements tf.VariantProps<typeof box> {}
export const result: tf.ClassValue = [box()]`,

  "require.cjs": `const first = 1, { tw, cx: join } = require(${MACRO}), last = 2
const { styled } = require(${MACRO}), { variants } = require(${MACRO})
const { createElement } = require("react")
function inner(on) {
  const tf = require(${MACRO})
  return tf.cx("p-1", on && "p-2", on)
}
const html = require("react-dom/server").renderToStaticMarkup(createElement(styled("p", "m-1")))
exports.result = [first, last, tw\`p-1\`, join("p-1", last), inner("x"), variants("p-3")(), html]`,

  "require-member.cjs": `#!/usr/bin/env node
const tw = require(${MACRO}).tw
if (tw\`p-2\`) var { cx } = require(\`tailfold/macro\`)
exports.result = [tw\`p-1\`, cx("p-1", exports.nothing)]`,

  "import-equals.cts": `import tf = require(${MACRO})
exports.result = [tf.cx("p-1", exports.nothing as string)]`,

  "types.ts": `import type { ClassValue } from ${MACRO}
import { cx, tw, variants, type Definition, VariantProps } from ${MACRO}
export type { StyledComponent } from ${MACRO}
export { type Definition }
const config = { base: "p-1", variants: { size: { sm: "p-2" } } } as const satisfies object
const box = variants(config!)
export interface Props extends VariantProps<typeof box> { tw: ClassValue; cx(tw: string): void }
export class Model implements VariantProps<typeof box> { constructor(public style = tw\`p-1\`) {} }
type Tag = typeof tw | typeof cx.level | [tw: string] | ((cx: 1, ...tw: 2[]) => void) | { [tw in "a"]: 1 }
type More = { [cx: string]: 1; new (tw: 1): 2; (tw: 1): 2; get tw(): 1; set tw(cx: 1) }
declare function declared(tw: string): tw is "a"
abstract class Base { abstract tw(cx: string): void; abstract cx: string }
enum Size { tw = 1, Long = tw\`p-1\`.length }
namespace Outer.Inner { export const style = tw\`p-1\` }
namespace Outer.Deep.Deeper { export const style = tw\`p-1\` }
namespace Single { export const style = tw\`p-1\` }
const cast = <T,>(on: T, props?: Props) => (cx as any)(<string>"p-1", (on as boolean) && ("p-2" as const), box(props)!)
export const result = [cast(true), cast(0), new Model().style, Size.Long, Outer.Inner.style, Outer.Deep.Deeper.style, Single.style]`,

  "only-types.ts": `import { type VariantProps } from ${MACRO}
import type * as all from ${MACRO}
export type Props = VariantProps<() => string> & all.ClassValue
export const result = []`,

  "markup.tsx": `import { cx, styled, tw, variants, type VariantProps } from ${MACRO}
${HTML}
const box = variants({ base: "p-1", variants: { on: "m-1" } })
import { type ReactNode, version } from "react"
const Title = styled("h1", { base: "p-2", attrs: { id: version as ReactNode } })
function Box<T>({ on, className }: VariantProps<typeof box> & { className?: T }) {
  return <Title className={cx(box({ on }), on && "m-2", className as string)} />
}
export const result = html(<Box<string> on className={tw\`p-3\` as string} />)`,

  "unicode.js": `\uFEFF/* 🎉 é */ ${IMPORT}const label = "日本語 🎉"\r
export const result = [label, tw\`p-1\r\n  before:content-['🎉']\`, cx("after:content-['é']", label && "p-2", label)]\r\n`,
}

const refusal = (code) => `/* 🎉 */ ${IMPORT}const é = "日本語 🎉"; ${code}`

/** Files that must be refused, with the same words and at the same places. */
export const REFUSALS = {
  "value.js": refusal("const all = [cx, { tw }, tw('p-1'), cx`p-1`, new variants()]"),
  "export.js": refusal("export { tw, cx as join }; export default variants"),
  "component.jsx": refusal("const a = <styled.div cx={cx} />"),
  "decorator.ts": refusal("enum A { b = cx as any }; class B extends tw {}"),
  "half.js": refusal("const a = (n) => tw`p-${n}\n  m-1 ${(n)} ${n?.a.b}`"),
  "level.js": refusal("tw.level(11)`p-1`; cx.level()('p-1'); cx.level(...é)('p-1')"),
  "method.js": refusal("cx({ a() {}, get b() {}, set c(v) {}, async *d() {} })"),
  "config.js": refusal(`variants({ bsae: "p-1", ...window.rest }); variants({ bsae: "p-1" })
variants({ base: [...window.list], variants: { [window.key]: {} } }); variants("p-1", {}, 3)
variants({ variants: { size: { sm: "p-1" } }, defaultVariants: { size: "sn", é } })
const changed = { base: "p-1" }; changed.base = "p-2"; variants(changed)`),
  "styled.js": refusal(`styled(...é); styled("a", { slots: { a: "p-1" }, extend: "p-1" })`),
  "circle.js": refusal("const a = b, b = a; tw`${a}`"),
  "bom.tsx": `\uFEFFimport tf, { twx } from ${MACRO}; tf(); twx()\r\nconst a: string = <b>🎉{twx()}</b>`,
  "shebang.js": `#!/usr/bin/env node\n// 🎉\n${IMPORT}[tw] // 🎉\n/* end */\n`,
  "re-export.js": refusal(
    `export { tw as t } from ${MACRO}; export * from ${MACRO}; export * as all from ${MACRO}`,
  ),
  "dynamic.js": refusal(`import(${MACRO}); console.log(require(${MACRO}))`),
}

/** Components that the React Compiler takes apart. */
export const COMPONENTS = {
  "components.jsx": `${IMPORT}${HTML}
function Card({ open, className, items }) {
  const title = tw\`m-1\`
  const rows = items.map((item) => <li key={item} className={cx("p-3", { "p-4": item > 1 })} />)
  return <ul title={title} className={cx("p-1", open && "p-2", className)}>{rows}</ul>
}
export const result = html(<Card open className={tw\`m-2\`} items={[1, 2]} />)`,
}
