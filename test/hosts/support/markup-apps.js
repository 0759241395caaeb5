import { TAILWIND } from "./install.js"

// The same page in the manner of shadcn-svelte and of shadcn-vue. In each override, Tailwind's own
// order would pick the other utility.

const SHARED = {
  ...TAILWIND,
  "@tailwindcss/vite": "4.3.5",
  clsx: "2.1.1",
  "tailwind-merge": "3.7.3",
}

const CSS = '@import "tailwindcss";\n@theme { --color-primary: rgb(10, 20, 90) }\n'

const UTILS = `import { type ClassValue, clsx } from "clsx"
import { twMerge } from "tailwind-merge"

export function cn(...inputs: ClassValue[]) {
  return twMerge(clsx(inputs))
}
`

const BASE = `"inline-flex items-center rounded-md text-sm [&_svg:not([class*='size-'])]:size-4"`
const VARIANTS = `variants: {
    variant: { default: "bg-primary text-white", outline: "border bg-white text-primary" },
    size: { default: "h-9 px-4 py-2", sm: "h-8 rounded-lg px-3" },
  },
  defaultVariants: { variant: "default", size: "default" }`

const svelteWrapper = (name, from, classes) => `<script lang="ts">
  import { cn } from "$lib/utils.js"
  import ${name} from "${from}"
  let { class: className, ...restProps } = $props()
</script>

<${name} class={cn("${classes}", className)} {...restProps} />
`

export const SVELTEKIT = {
  packages: {
    ...SHARED,
    vite: "8.4.4",
    svelte: "5.61.1",
    "@sveltejs/vite-plugin-svelte": "7.3.3",
    "@sveltejs/kit": "2.70.4",
    "@sveltejs/adapter-static": "3.0.11",
    "tailwind-variants": "4.1.0",
  },
  prepare: ["svelte-kit", ["sync"]],
  build: ["vite", ["build"]],
  dev: ["vite", "dev"],
  output: "build",
  edited: "src/lib/components/note.svelte",
  edit: (list) => `<script>import { cn } from "$lib/utils.js"
  let { wide } = $props()</script>
<p id="note" class={cn(${list})}>note</p>`,
  files: {
    ".gitignore": "node_modules\nbuild\n.svelte-kit\n",
    "tsconfig.json": { extends: "./.svelte-kit/tsconfig.json" },
    "svelte.config.js": `import adapter from "@sveltejs/adapter-static"
export default { kit: { adapter: adapter() } }`,
    "vite.config.ts": `import { sveltekit } from "@sveltejs/kit/vite"
import tailwindcss from "@tailwindcss/vite"
import { defineConfig } from "vite"

export default defineConfig({ plugins: [tailwindcss(), sveltekit()] })
`,
    "src/app.html": `<!doctype html><html><head><link rel="icon" href="data:,">%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>`,
    "src/app.css": CSS,
    "src/lib/utils.ts": UTILS,
    "src/lib/components/ui/button/index.ts": `import Root, { buttonVariants } from "./button.svelte"
export { Root, Root as Button, buttonVariants }`,
    "src/lib/components/ui/button/button.svelte": `<script lang="ts" module>
  import { cn } from "$lib/utils.js"
  import { type VariantProps, tv } from "tailwind-variants"

  export const buttonVariants = tv({ base: ${BASE}, ${VARIANTS} })
  export type ButtonSize = VariantProps<typeof buttonVariants>["size"]
</script>

<script lang="ts">
  let { class: className, variant = "default", size = "default", href, children, ...restProps } = $props()
</script>

{#if href}
  <a class={cn(buttonVariants({ variant, size }), className)} {href} {...restProps}>{@render children?.()}</a>
{:else}
  <button class={cn(buttonVariants({ variant, size }), className)} {...restProps}>{@render children?.()}</button>
{/if}
`,
    "src/lib/components/ui/card/index.ts": `export { default as Root } from "./card.svelte"`,
    "src/lib/components/ui/card/card.svelte": `<script lang="ts">
  import { cn } from "$lib/utils.js"
  let { class: className, children, ...restProps } = $props()
</script>

<div class={cn("flex flex-col gap-6 rounded-xl border p-6", className)} {...restProps}>{@render children?.()}</div>
`,
    "src/lib/components/compact.svelte": svelteWrapper(
      "Card",
      "$lib/components/ui/card/card.svelte",
      "gap-4 p-4",
    ),
    "src/lib/components/tiny.svelte": svelteWrapper(
      "Compact",
      "$lib/components/compact.svelte",
      "p-2",
    ),
    "src/routes/+layout.js": "export const prerender = true",
    "src/routes/+page.svelte": `<script lang="ts">
  import "../app.css"
  import { onMount } from "svelte"
  import Note from "$lib/components/note.svelte"
  import Tiny from "$lib/components/tiny.svelte"
  import { Button, buttonVariants } from "$lib/components/ui/button/index.js"
  import * as Card from "$lib/components/ui/card/index.js"
  import { cn } from "$lib/utils.js"

  let open = $state(false)
  onMount(() => { document.body.id = "ready" })
</script>

<main>
  <Button id="toggle" class={cn(open && "h-7 px-1")} onclick={() => (open = !open)}><svg /></Button>
  <Button href="/" variant="outline" size="sm" class="px-2"><svg class={cn("size-3")} /></Button>
  <span class="italic {cn(buttonVariants({ size: 'sm' }), 'h-6')}">link</span>
  <Card.Root class="p-3">
    {#each ["a", "b"] as name, at (name)}
      {@const tone = cn("mt-4", at > 0 && "mt-1")}
      <p class={tone}>{name}</p>
    {/each}
  </Card.Root>
  <Tiny id="tiny">tiny</Tiny>
  <Note wide />
</main>
`,
  },
}

const vueWrapper = (name, imports, classes) => `<script setup lang="ts">
import type { HTMLAttributes } from "vue"
import { cn } from "~/lib/utils"
${imports}
const props = defineProps<{ class?: HTMLAttributes["class"] }>()
</script>

<template>
  <${name} :class="cn('${classes}', props.class)"><slot /></${name}>
</template>
`

export const NUXT = {
  packages: { ...SHARED, nuxt: "4.4.5", vue: "3.5.48", "class-variance-authority": "0.7.1" },
  prepare: ["nuxt", ["prepare"]],
  build: ["nuxt", ["generate"]],
  dev: ["nuxt", "dev", "--no-fork"],
  output: ".output/public",
  edited: "app/components/Note.vue",
  edit: (list) => `<script setup>defineProps({ wide: Boolean })</script>
<template><p id="note" :class='cn(${list})'>note</p></template>`,
  files: {
    ".gitignore": "node_modules\ndist\n.nuxt\n.output\n",
    "tsconfig.json": { files: [], references: [{ path: "./.nuxt/tsconfig.app.json" }] },
    "nuxt.config.ts": `import tailwindcss from "@tailwindcss/vite"

export default defineNuxtConfig({
  compatibilityDate: "2025-07-15",
  devtools: { enabled: false },
  telemetry: false,
  experimental: { payloadExtraction: false },
  css: ["~/assets/css/tailwind.css"],
  components: [{ path: "~/components", extensions: ["vue"], pathPrefix: false }],
  vite: { plugins: [tailwindcss()] },
})
`,
    "app/assets/css/tailwind.css": CSS,
    "app/lib/utils.ts": UTILS,
    // Nuxt imports this `cn` by itself, also into a file with no script.
    "app/utils/cn.ts": 'export { cn } from "@/lib/utils"\n',
    "app/components/Bare.vue": `<template><i :class="cn('p-4', $attrs.id && 'p-1', $attrs.title)" /></template>`,
    "app/components/ui/button/index.ts": `import type { VariantProps } from "class-variance-authority"
import { cva } from "class-variance-authority"

export { default as Button } from "./Button.vue"

export const buttonVariants = cva(${BASE}, { ${VARIANTS} })
export type ButtonVariants = VariantProps<typeof buttonVariants>
`,
    "app/components/ui/button/Button.vue": `<script setup lang="ts">
import type { HTMLAttributes } from "vue"
import type { ButtonVariants } from "."
import { cn } from "@/lib/utils"
import { buttonVariants } from "."

interface Props {
  as?: string
  variant?: ButtonVariants["variant"]
  size?: ButtonVariants["size"]
  class?: HTMLAttributes["class"]
}

const props = withDefaults(defineProps<Props>(), { as: "button" })
</script>

<template>
  <component :is="as" :class="cn(buttonVariants({ variant, size }), props.class)"><slot /></component>
</template>
`,
    "app/components/ui/card/Card.vue": vueWrapper(
      "div",
      "",
      "flex flex-col gap-6 rounded-xl border p-6",
    ),
    "app/components/Compact.vue": vueWrapper(
      "Card",
      'import Card from "@/components/ui/card/Card.vue"',
      "gap-4 p-4",
    ),
    // Nuxt imports `Compact` by itself.
    "app/components/Tiny.vue": vueWrapper("Compact", "", "p-2"),
    "app/app.vue": `<script setup lang="ts">
import { Button, buttonVariants } from "@/components/ui/button"
import { cn } from "@/lib/utils"

const open = ref(false)
onMounted(() => { document.body.id = "ready" })
</script>

<template>
  <main>
    <Button id="toggle" :class="cn(open && 'h-7 px-1')" @click="open = !open"><svg /></Button>
    <Button as="a" variant="outline" size="sm" class="px-2"><svg :class="cn('size-3')" /></Button>
    <span class="italic" :class="cn(buttonVariants({ size: 'sm' }), 'h-6')">link</span>
    <Card class="p-3">
      <p v-for="(name, at) in ['a', 'b']" :key="name" :class="cn('mt-4', at > 0 && 'mt-1')">{{ name }}</p>
    </Card>
    <Tiny id="tiny">tiny</Tiny>
    <Note wide />
    <Bare id="bare" title="m-1" />
  </main>
</template>
`,
  },
}
