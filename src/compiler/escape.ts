/** A pattern that matches only this text. Turbopack's engine takes it too. */
export const escapeRegExp = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&")

/** A class or a custom property as CSS spells it. */
export const escapeIdentifier = (name: string): string =>
  name.replace(/[^\w\u0080-\uffff-]/g, "\\$&").replace(/^(-?)(\d)/, "$1\\3$2 ")
