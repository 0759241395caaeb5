import type { Package } from "../../compiler/config/package.js"

/** Each command in the scripts of a package.json, with the name of its script. */
export function commandsOf({ source }: Package): { script: string; command: string }[] {
  return Object.entries(JSON.parse(source.text).scripts ?? {}).flatMap(([script, line]) =>
    String(line)
      .split(/[;&|]+/)
      .map((command) => ({ script, command })),
  )
}
