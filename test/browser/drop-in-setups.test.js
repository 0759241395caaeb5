import { CN, describeCases, useComparison } from "../support/drop-in.js"
import { OTHER_CN, VUE_PRIMITIVES } from "../support/stand-ins.js"

const compare = useComparison()

const CVA = 'import { cva } from "class-variance-authority"\n'

/** A component with a list of its own, once for each of its callers' `className` attributes. */
const boxGiven = (list, attributes) =>
  `${CN}const Box = ({ className }) => <p className={cn("${list}", className)} />
  export default () => <>${attributes.map((each) => `<Box ${each} />`).join("")}</>`

describeCases(
  "with a merge config",
  compare,
  {
    css: `@utility lifted { top: 1px; outline-offset: 1px }
      @utility sunken { bottom: 2px; outline-offset: 2px }
      .calm { letter-spacing: 3px }
      .loud { word-spacing: 4px }`,
    files: {
      "src/lib/utils.js": `import { clsx } from "clsx"
        import { extendTailwindMerge } from "tailwind-merge"
        const twMerge = extendTailwindMerge({
          override: { conflictingClassGroups: { "font-size": [] } },
          extend: { classGroups: { depth: ["lifted", "sunken"], mood: ["calm", "loud"] } },
        })
        export function cn(...inputs) { return twMerge(clsx(inputs)) }`,
    },
  },
  {
    "calls that it does not affect are compiled": {
      view: boxGiven("p-4", ['className={cn("p-1")}', 'className={cn("p-9")}']),
      right: { "padding-top": ["4px", "36px"] },
      compiled: true,
    },
    "a plain font size leaves the line height": {
      view: boxGiven("leading-8", ['className="text-xs"', 'className="text-4xl"']),
      right: { "line-height": ["32px", "32px"], "font-size": ["12px", "36px"] },
    },
    "a font size from cn leaves the line height": {
      view: boxGiven("leading-7", ['className={cn("text-sm")}', 'className={cn("text-3xl")}']),
      right: { "line-height": ["28px", "28px"], "font-size": ["14px", "30px"] },
    },
    "of two @utility classes in a group, the later alone applies": {
      view: `${CN}const { on } = globalThis.state
        export default () => <><p className={cn("lifted", on && "sunken")} /><p className={cn("sunken", on && "lifted")} /></>`,
      right: { top: ["auto", "1px"], bottom: ["2px", "auto"], "outline-offset": ["2px", "1px"] },
    },
    "of two of the app's classes in a group, the later alone applies": {
      view: `${CN}const { on } = globalThis.state
        const Box = ({ className }) => <p className={cn("loud", className)} />
        export default () => <><p className={cn("calm", on && "loud")} /><Box className="calm" /></>`,
      right: { "letter-spacing": ["normal", "3px"], "word-spacing": ["4px", "0px"] },
    },
  },
)

describeCases(
  "with mergers that tailfold cannot stand in for",
  compare,
  {
    packages: OTHER_CN,
    files: {
      "src/lib/utils.js": 'export { cn } from "quick-cn"',
      "src/lib/configure.js": `import { defaultConfig } from "tailwind-variants"
        defaultConfig.twMerge = false`,
    },
  },
  {
    "a definition that meets none of them is compiled": {
      view: `${CVA}const look = cva("gap-3", { variants: { tall: { true: "h-7" } } })
        export default () => <p className={look({ tall: globalThis.state.on })} />`,
      right: { "row-gap": ["12px"], height: ["28px"] },
      compiled: true,
    },
    "a definition overrides an earlier argument of a package's cn": {
      view: `${CN}${CVA}const tight = cva("p-2"), roomy = cva("p-9")
        export default () => <><p className={cn("p-4", tight())} /><p className={cn("p-4", roomy())} /></>`,
      right: { "padding-top": ["8px", "36px"] },
    },
    "a merge config that is only known at run time holds": {
      files: {
        "utils.js": `import { clsx } from "clsx"
          import { extendTailwindMerge } from "tailwind-merge"
          const merge = extendTailwindMerge(JSON.parse('{ "override": { "conflictingClassGroups": { "font-size": [] } } }'))
          export const cn = (...inputs) => merge(clsx(inputs))`,
      },
      view: `import { cn } from "./utils"
        const { on } = globalThis.state
        export default () => <><p className={cn("leading-8", on && "text-xs")} /><p className={cn("leading-8", on && "text-4xl")} /></>`,
      right: { "line-height": ["32px", "32px"], "font-size": ["12px", "36px"] },
    },
    "a tv that is set not to merge leaves the winner to Tailwind's order": {
      view: `import "@/lib/configure"
        import { tv } from "tailwind-variants"
        const look = tv({ base: "mt-4", variants: { size: { sm: "mt-1", lg: "mt-9" } } })
        const { small, large } = globalThis.state
        export default () => <>
          <p className={look({ size: small })} /><p className={look({ size: large })} /><p className={look({ class: "mt-2" })} />
        </>`,
      right: { "margin-top": ["16px", "36px", "16px"] },
    },
  },
)

const component = (script, markup) =>
  `<script setup>\n${script}\n</script>\n<template>${markup}</template>\n`

const PRIMITIVE = `${CN}import { Primitive } from "bare-vue-kit"\n`

const item = (list) =>
  component(
    `${PRIMITIVE}const props = defineProps({ asChild: Boolean, class: null })`,
    `<Primitive :as-child="asChild" :class="cn('${list}', props.class)"><slot /></Primitive>`,
  )

describeCases(
  "in Vue",
  compare,
  { framework: "vue", packages: VUE_PRIMITIVES },
  {
    "the classes of an as-child parent override its child's, and are compiled": {
      files: {
        "TightItem.vue": item("p-2"),
        "RoomyItem.vue": item("p-9"),
        "Btn.vue": component(
          `${PRIMITIVE}const props = defineProps(["class"])`,
          `<Primitive as="p" :class="cn('px-3', props.class)" />`,
        ),
      },
      view: component(
        ["Btn", "RoomyItem", "TightItem"]
          .map((name) => `import ${name} from "./${name}.vue"`)
          .join("\n"),
        "<Btn /><TightItem as-child><Btn /></TightItem><RoomyItem as-child><Btn /></RoomyItem>",
      ),
      right: { "padding-left": ["12px", "8px", "36px"] },
      compiled: true,
    },
    "a class that Tailwind scans with its backslashes stays dead, and check says so": {
      view: component(
        `${CN}const { on } = globalThis.state`,
        String.raw`<div :class="cn('[&_p:not([class*=\'text-\'])]:text-red-500', on && 'm-1')"><p /></div>`,
      ),
      right: { color: ["rgb(0, 0, 0)"] },
      mayWarn: true,
      check: /View\.vue:5:.*(?:dead|never|no effect|nothing|backslash)/i,
    },
  },
)
