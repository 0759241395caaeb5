/** Module ids whose macros are compiled. */
export const SOURCE_ID = /^[^?]*\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)(?:\?|$)/
export const STYLESHEET_ID = /^[^?]*\.(?:p|post)?css(?:\?|$)/
/** Module ids that may be a library's stylesheet. A request for its text or its URL is meant. */
export const LIBRARY_STYLESHEET_ID = /[\\/]tailfold\.css(?:$|\?(?!.*\b(?:raw|url|inline)\b))/

export const fileOf = (id: string): string => id.replace(/^\0|\?.*$/g, "")
