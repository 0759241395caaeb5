// The helpers that compiled code calls in the browser. Our build turns each export into one line of
// text (`scripts/helper-texts.js`), which a compiled file declares or imports. So a helper can use only
// other helpers, exported strings, built-ins and `React`, and every byte of it reaches users' bundles.
//
// A definition may extend one that another release compiled. Between definitions, rely only on the
// call itself and on `options`, `defaults` and `responsive`.

export * from "./cva.js"
export * from "./define.js"
export * from "./join.js"
export * from "./labels.js"
export * from "./respond.js"
export * from "./styled.js"
export * from "./tv.js"
