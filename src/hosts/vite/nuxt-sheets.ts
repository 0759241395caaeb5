import type { Plugin, Rollup } from "vite"

// Nuxt inlines a component's `<style>`, and then takes every stylesheet of its chunk for needless.

type Manifest = Record<string, { file: string; src?: string; css?: string[]; imports?: string[] }>

/** Gives each chunk an import that has its sheets. Earlier releases empty the chunk's own `css`. */
function addImports(asset: Rollup.OutputAsset, sheets: string[]): void {
  const manifest: Manifest = JSON.parse(Buffer.from(asset.source).toString())
  for (const [key, chunk] of Object.entries(manifest)) {
    const css = chunk.css?.filter((file) => sheets.includes(file)) ?? []
    if (css.length === 0) continue
    const src = `tailfold:${key}`
    manifest[src] = { file: "", src, css }
    chunk.imports = [...(chunk.imports ?? []), src]
  }
  asset.source = JSON.stringify(manifest)
}

/** Keeps the sheets linked. `sheetsOf` gives their file names, or none if this is no build of Nuxt. */
export function keepSheetsUnderNuxt(sheetsOf: () => string[]): Plugin[] {
  const hidden: [Set<string>, string][] = []
  const steps: Plugin["generateBundle"][] = [
    // Later releases read each chunk's stylesheets, between this step and the next.
    {
      order: "pre",
      handler(_, bundle) {
        const sheets = sheetsOf()
        for (const chunk of Object.values(bundle)) {
          const files = chunk.type === "chunk" && chunk.viteMetadata?.importedCss
          if (!files) continue
          for (const file of [...files])
            if (sheets.includes(file) && files.delete(file)) hidden.push([files, file])
        }
      },
    },
    () => {
      for (const [files, file] of hidden.splice(0)) files.add(file)
    },
    {
      order: "post",
      handler(_, bundle) {
        if (sheetsOf().length === 0) return
        const { manifest } = this.environment.config.build
        const asset = bundle[typeof manifest === "string" ? manifest : ".vite/manifest.json"]
        if (asset?.type !== "asset")
          throw new Error("tailfold does not know this release of Nuxt: it has made no manifest.")
        addImports(asset, sheetsOf())
      },
    },
  ]
  return steps.map((generateBundle) => ({
    name: "tailfold:nuxt",
    sharedDuringBuild: true,
    enforce: "post",
    generateBundle,
  }))
}
