/**
 * In Next 15, Turbopack runs PostCSS before the loaders, and in other processes. This variable tells
 * tailfold/postcss that a loader is going to add the classes.
 */
export const LOADER_FOLLOWS_POSTCSS = "TAILFOLD_LOADER_FOLLOWS_POSTCSS"
