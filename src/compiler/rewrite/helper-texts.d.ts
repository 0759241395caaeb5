import type { HelperName } from "./helpers.js"

/**
 * The parameters and the body of each helper in `src/runtime/`, on one line. Our build writes this module.
 * `#name` stands for another helper, `React.name` for an import from React, and `globalThis.Name` for a built-in.
 */
export declare const HELPER_TEXTS: Record<HelperName, string>
