import { CN, describeCases, useComparison } from "../support/drop-in.js"
import {
  DEFINITIONS,
  INLINER,
  MERGERS,
  PRIMITIVES,
  READERS,
  sourcesOf,
} from "../support/stand-ins.js"

const compare = useComparison()

const HEAD = `${CN}const { on, off, small, large } = globalThis.state\n`
const CLSX = 'import { clsx } from "clsx"\n'

/** A component that puts its caller's classes after a list of its own. */
const box = (list) =>
  `${CN}export const Box = ({ className }) => <p className={cn("${list}", className)} />`

const COMMON_FORMS = {
  "an override through a wrapper is compiled": {
    files: { "box.jsx": box("pb-14") },
    view: `${HEAD}import { Box } from "./box"
      export default () => <><Box /><Box className={cn(on && "pb-13")} /><Box className={cn(on && "pb-15")} /></>`,
    right: { "padding-bottom": ["56px", "52px", "60px"] },
    compiled: true,
  },
  "a call whose last argument cannot be followed is compiled": {
    files: { "box.jsx": box("pb-24") },
    view: `import { Box } from "./box"
      const saved = JSON.parse('{ "tight": "pb-23", "roomy": "pb-25" }')
      export default () => <><Box /><Box className={saved.tight} /><Box className={saved.roomy} /></>`,
    right: { "padding-bottom": ["96px", "92px", "100px"] },
    compiled: true,
    plain: ["pb-23", "pb-25"],
  },
  "classes that a package only hands on are compiled": {
    files: { "box.jsx": box("pb-17") },
    view: `${HEAD}import { Slot, Text } from "bare-kit"
      import { Box } from "./box"
      export default () => <>
        <Text className={cn("pb-19", on && "pb-18")} />
        <Slot className={cn("pb-16")}><Box /></Slot>
        <Text asChild className={cn("pb-20")}><Box /></Text>
      </>`,
    right: { "padding-bottom": ["72px", "64px", "80px"] },
    compiled: true,
  },
  "a utility that is dropped for a name with no CSS gives way to it": {
    files: { "box.jsx": box("text-3xl text-2xl") },
    view: `${HEAD}import { Box } from "./box"
      export default () => <><Box /><Box className="text-md" /><Box className={cn("text-md", on && "text-xs")} /></>`,
    right: { "font-size": ["24px", "16px", "12px"] },
    compiled: true,
    plain: ["text-md"],
    check: false,
  },
  "it is also dropped under a variant that starts with a digit": {
    files: { "box.jsx": box("2xs:text-xl") },
    view: `import { Box } from "./box"
      export default () => <><Box /><Box className="2xs:text-md" /></>`,
    right: { "font-size": ["20px", "16px"] },
    check: false,
  },
  "but not where that name may also come first": {
    files: {
      "box.jsx": `${CN}export const Box = ({ first, last }) => <p className={cn(first, "text-4xl", last)} />`,
    },
    view: `import { Box } from "./box"
      export default () => <><Box first="text-md" /><Box last="text-md" /></>`,
    right: { "font-size": ["36px", "16px"] },
    check: false,
  },
  "a file's own table is compiled, and loses to a later argument": {
    view: `${HEAD}const PAD = { sm: "p-2", lg: "p-6" }
      const Cell = ({ size, flush }) => <p className={cn(PAD[size], flush && "p-4")} />
      export default () => <><Cell size={small} flush /><Cell size={large} flush /><Cell size={small} /><Cell size={large} /></>`,
    right: { "padding-top": ["16px", "16px", "8px", "24px"] },
    compiled: true,
    check: false,
  },
  "two entries of one table's row are compiled, and never meet another row's": {
    view: `${HEAD}const s = { sm: { root: "pr-2 pl-3", link: "pr-1" }, lg: { root: "pr-6 pl-7", link: "pr-8" } }
      const Link = ({ size }) => <p className={cn(s[size].root, s[size].link)} />
      export default () => <><Link size={small} /><Link size={large} /></>`,
    right: { "padding-right": ["4px", "32px"], "padding-left": ["12px", "28px"] },
    compiled: true,
    check: false,
  },
}

const READ_BY_PACKAGES = {
  "an email's classes are inlined": {
    view: `${HEAD}import { Tailwind } from "mail-kit"
      export default () => <Tailwind><div><p className={cn("p-11", on && "text-red-600")} /></div></Tailwind>`,
    right: { "@style": ["padding: 44px; color: red;"] },
  },
  "so are those of a component inside the email": {
    files: { "box.jsx": box("p-13") },
    view: `${HEAD}import { Tailwind } from "mail-kit"
      import { Box } from "./box"
      export default () => <Tailwind><Box /><Box className={cn("p-12")} /><Box className={cn("p-14")} /></Tailwind>`,
    right: { "@style": ["padding: 52px;", "padding: 48px;", "padding: 56px;"] },
  },
  "a `tw` attribute has its names": {
    view: `${HEAD}import { draw } from "image-kit"
      export default () => <p>{draw(<div tw={cn("grow", on && "bg-green-500")} />).background}</p>`,
    right: { text: ["green"] },
  },
  "a package's function is given names": {
    view: `${HEAD}import { createTw } from "pdf-kit"
      const tw = createTw({})
      export default () => <p>{JSON.stringify(tw(cn("p-15", on && "bg-gray-100")))}</p>`,
    right: { text: ['{"padding":"60px","background":"gray"}'] },
  },
}

const OTHER_MERGERS = {
  "a package that depends on tailwind-merge is overridden": {
    view: `${HEAD}import { Button } from "button-kit"
      export default () => <><Button /><Button className={cn("px-1")} /><Button className={cn("px-9")} /></>`,
    right: { "padding-left": ["20px", "4px", "36px"] },
  },
  "also through a wrapper in another file": {
    files: {
      "action.jsx": `import { Button } from "button-kit"
        export const Action = (props) => <Button {...props} />`,
    },
    view: `${HEAD}import { Action } from "./action"
      export default () => <><Action className={cn("px-2")} /><Action className={cn("px-8")} /></>`,
    right: { "padding-left": ["8px", "32px"] },
  },
  "a package with a copy of tailwind-merge is overridden": {
    view: `${HEAD}import { Prose } from "prose-kit"
      export default () => <>
        <Prose><p /><hr /></Prose>
        <Prose className={cn("space-y-1")}><p /><hr /></Prose>
        <Prose className={cn("space-y-9")}><p /><hr /></Prose>
      </>`,
    right: { "margin-bottom": ["16px", "4px", "36px"] },
  },
  "a package's definition loses to a later argument": {
    view: `${HEAD}import { look } from "look-kit"
      export default () => <><p className={cn(look(), "gap-1")} /><p className={cn(look(), "gap-9")} /></>`,
    right: { "row-gap": ["4px", "36px"] },
  },
  "a package's definition loses to the className that it is given": {
    view: `${HEAD}import { look } from "look-kit"
      export default () => <><p className={cn(look({ className: "gap-2" }))} /><p className={cn(look({ className: "gap-8" }))} /></>`,
    right: { "row-gap": ["8px", "32px"] },
  },
  "an ignored call is overridden": {
    files: {
      "box.jsx": `${CN}export function Box({ className }) {
          // tailfold-ignore
          return <p className={cn("pt-4", className)} />
        }`,
    },
    view: `${HEAD}import { Box } from "./box"
      export default () => <><Box className={cn(on && "pt-1")} /><Box className={cn(on && "pt-9")} /></>`,
    right: { "padding-top": ["4px", "36px"] },
  },
  "a component with a merger of its own is overridden": {
    files: {
      "box.jsx": `const merge = (...lists) => {
          const names = lists.join(" ").split(" ")
          return [...new Map(names.map((name) => [name.replace(/-\\d+$/, ""), name])).values()].join(" ")
        }
        export const Box = ({ className }) => <p className={merge("pt-5", className)} />`,
    },
    view: `${HEAD}import { Box } from "./box"
      export default () => <><Box className={cn(on && "pt-2")} /><Box className={cn(on && "pt-8")} /></>`,
    right: { "padding-top": ["8px", "32px"] },
  },
}

/** A table of a smaller and a larger margin, which a later `override` must beat. */
const afterTable = (override) =>
  `const Cell = ({ size, flush }) => <p className={cn(SPACE[size], flush && "${override}")} />
  export default () => <><Cell size={small} flush /><Cell size={large} flush /><Cell size={large} /></>`

const PLAIN_STRINGS = {
  "a table from a JSON file loses to a later argument": {
    files: { "space.json": { sm: "mt-2", lg: "mt-6" } },
    view: `${HEAD}import SPACE from "./space.json"\n${afterTable("mt-4")}`,
    right: { "margin-top": ["16px", "16px", "24px"] },
  },
  "so does a table from structuredClone": {
    view: `${HEAD}const SPACE = structuredClone({ sm: "mr-2", lg: "mr-6" })\n${afterTable("mr-4")}`,
    right: { "margin-right": ["16px", "16px", "24px"] },
  },
  "so does a table from another module": {
    files: { "space.js": 'export const SPACE = { sm: "mb-2", lg: "mb-6" }' },
    view: `${HEAD}import { SPACE } from "./space"\n${afterTable("mb-4")}`,
    right: { "margin-bottom": ["16px", "16px", "24px"] },
  },
  "a caller's string is merged within itself": {
    files: { "box.jsx": box("rounded-sm") },
    view: `import { Box } from "./box"
      export default () => <><Box className="w-4 size-9" /><Box className="w-10 size-3" /></>`,
    right: { width: ["36px", "12px"] },
  },
  "a name that only tailwind-merge takes for a utility still replaces one": {
    files: { "box.jsx": box("h-full") },
    view: `import { Box } from "./box"
      const Frame = ({ children }) => <div style={{ height: 100 }}>{children}</div>
      export default () => <><Frame><Box /></Frame><Frame><Box className="-h-full" /></Frame></>`,
    right: { height: ["100px", "0px"] },
    mayWarn: true,
  },
}

/** One element that a rule for `.night .<name>` matches, and one that it does not. */
const atNight = (name) =>
  `<div className="night"><p className={cn("${name}", off && "italic")} /></div><p className={cn("${name}")} />`

const NAMES_THAT_ARE_READ = {
  "a string test on a prop finds the name": {
    files: {
      "chart.jsx": `export const Chart = ({ className }) => <p className={className}>{String(className.includes("h-"))}</p>`,
    },
    view: `${HEAD}import { Chart } from "./chart"
      export default () => <><Chart className={cn("h-20")} /><Chart className={cn("w-20")} /></>`,
    right: { text: ["true", "false"] },
  },
  "closest finds the element": {
    view: `${HEAD}const report = (element) => { element.textContent = element.closest(".overflow-y-auto")?.id }
      export default () => <div id="list" className={cn("max-h-40", on && "overflow-y-auto")}><p ref={report} /></div>`,
    right: { text: ["list"] },
  },
  "querySelector and matches in another file find it, unless the name was merged away": {
    files: {
      "report.js": `export function report(element) {
          element.textContent = [element.parentNode.querySelector(".z-10") === element, element.matches(".z-20")].join()
        }`,
    },
    view: `${HEAD}import { report } from "./report"
      const Layer = ({ raised }) => <div><p ref={report} className={cn("z-10", raised && "z-20")} /></div>
      export default () => <><Layer raised={off} /><Layer raised={on} /></>`,
    right: { text: ["true,false", "false,true"] },
  },
  "classList.remove takes the style away": {
    view: `${HEAD}const reveal = (element) => { element.classList.remove("opacity-0") }
      export default () => <><p ref={reveal} className={cn("min-h-3", on && "opacity-0")} /><p className={cn("min-h-4 opacity-0")} /></>`,
    right: { opacity: ["1", "0"], "min-height": ["12px", "16px"] },
  },
  "a selector in a second stylesheet matches": {
    files: { "night.css": ".night .bg-white { background-color: rgb(1, 1, 1) }" },
    view: `${HEAD}import "./night.css"\nexport default () => <>${atNight("bg-white")}</>`,
    right: { "background-color": ["rgb(1, 1, 1)", "rgb(255, 255, 255)"] },
  },
  "a selector in a CSS Module's :global matches": {
    files: {
      "night.module.css": ".page :global(.night .bg-black) { background-color: rgb(2, 2, 2) }",
    },
    view: `${HEAD}import styles from "./night.module.css"
      export default () => <div className={styles.page}>${atNight("bg-black")}</div>`,
    right: { "background-color": ["rgb(2, 2, 2)", "rgb(0, 0, 0)"] },
  },
  "a selector in a <style> element matches": {
    view: `${HEAD}export default () => <>
        <style>{\`.night .text-white { color: rgb(3, 3, 3) }\`}</style>${atNight("text-white")}
      </>`,
    right: { color: ["rgb(3, 3, 3)", "rgb(255, 255, 255)"] },
  },
}

const NEVER_MERGED = {
  "clsx leaves the winner to Tailwind's order": {
    view: `${HEAD}${CLSX}const Menu = ({ open }) => <p className={clsx(!open && "hidden", "flex")} />
      export default () => <><Menu open={off} /><Menu open={on} /></>`,
    right: { display: ["none", "flex"] },
  },
  "so does twJoin": {
    view: `${HEAD}import { twJoin } from "tailwind-merge"
      export default () => <><p className={twJoin(on && "ml-4", "ml-1")} /><p className={twJoin(on && "ml-4", "ml-9")} /></>`,
    right: { "margin-left": ["16px", "36px"] },
  },
  "so does clsx with a caller's class, plain or from cn": {
    files: {
      "field.jsx": `${CLSX}export const Field = ({ className }) => <p className={clsx("w-full", className)} />`,
    },
    view: `${HEAD}import { Field } from "./field"
      export default () => <div style={{ width: 200 }}><Field className="w-12" /><Field className={cn("w-96")} /></div>`,
    right: { width: ["200px", "200px"] },
  },
}

describeCases(
  "after init --drop-in",
  compare,
  {
    packages: { ...INLINER, ...READERS, ...MERGERS, ...DEFINITIONS, ...PRIMITIVES },
    css: `${sourcesOf({ ...MERGERS, ...DEFINITIONS })}\n@theme { --breakpoint-2xs: 1rem; }`,
  },
  {
    ...COMMON_FORMS,
    ...READ_BY_PACKAGES,
    ...OTHER_MERGERS,
    ...PLAIN_STRINGS,
    ...NAMES_THAT_ARE_READ,
    ...NEVER_MERGED,
  },
)

// Such code may concern every call of an app, so it would hide the faults of other cases.
describeCases(
  "in an app that walks classList",
  compare,
  {},
  {
    "the names are found, or a warning has the place": {
      files: {
        "report.js": `export function report(element) {
          for (const name of element.classList) if (name.startsWith("bg-")) element.textContent = name
        }`,
      },
      view: `${HEAD}import { report } from "./report"
        export default () => <p ref={report} className={cn("p-4", on && "bg-white")} />`,
      right: { text: ["bg-white"] },
      warningAt: "report.js:2:",
    },
  },
)
