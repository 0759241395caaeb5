import { findPackage } from "../../compiler/config/package.js"
import { createRule, type Rule } from "./rule.js"

interface Plugin {
  meta: { name: string; version: string }
  rules: { errors: Rule; warnings: Rule }
}

interface FlatConfig {
  name: string
  plugins: { tailfold: Plugin }
  rules: { "tailfold/errors": "error"; "tailfold/warnings": "warn" }
}

// ESLint gives a severity to a rule and not to a report, so each of `check`'s two has its rule.
const base: Plugin = {
  meta: { name: "tailfold", version: findPackage(import.meta.dirname).version },
  rules: { errors: createRule("error"), warnings: createRule("warning") },
}

/** The ESLint plugin. It shows what `tailfold check` reports, for the text in the editor. */
const plugin: Plugin & { configs: { recommended: FlatConfig } } = Object.assign(base, {
  configs: {
    recommended: {
      name: "tailfold/recommended",
      plugins: { tailfold: base },
      rules: { "tailfold/errors": "error", "tailfold/warnings": "warn" },
    } satisfies FlatConfig,
  },
})

export { plugin as default, plugin as "module.exports" }
