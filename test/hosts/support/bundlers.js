import { REACT, TAILWIND } from "./install.js"

/** One installation for the tests of Rollup, esbuild, webpack and Rspack. */
export const BUNDLERS = {
  ...REACT,
  ...TAILWIND,
  "@babel/core": "7.29.21",
  "@babel/preset-react": "7.29.17",
  "@rspack/core": "2.3.7",
  "@tailwindcss/postcss": "4.3.5",
  "@tailwindcss/webpack": "4.3.3",
  "babel-loader": "10.1.1",
  "css-loader": "7.1.5",
  esbuild: "0.28.2",
  "mini-css-extract-plugin": "2.10.2",
  postcss: "8.5.35",
  "postcss-loader": "8.2.2",
  rollup: "4.71.1",
  "rollup-plugin-postcss": "4.0.2",
  webpack: "5.114.1",
}
