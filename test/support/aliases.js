export const ALIASES = {
  "@/lib/utils": { cn: "cx" },
  clsx: { default: "cx", clsx: "cx" },
  "tailwind-merge": { twMerge: "cx" },
  "class-variance-authority": { cva: "variants" },
  cva: { cva: "variants" },
  "tailwind-variants": { tv: "tv" },
}

/** The files of a project in shadcn's manner, with every library aliased. */
export const aliasedFiles = (options) => ({
  "package.json": {
    name: "app",
    type: "module",
    tailfold: { layer: "utilities", aliases: ALIASES, ...options },
  },
  "tsconfig.json": `{
    // Comments and trailing commas are allowed here.
    "compilerOptions": { "paths": { "@/*": ["./src/*"], }, },
  }`,
  "src/lib/utils.ts": `import { clsx } from "clsx"
    import { twMerge } from "tailwind-merge"
    export function cn(...inputs: unknown[]) { return twMerge(clsx(inputs)) }
    export const shout = (text: string) => text.toUpperCase()`,
})
