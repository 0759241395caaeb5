import { spawnSync } from "node:child_process"
import { expect, test } from "vitest"
import { project } from "../../../support/fixtures.js"
import { REPOSITORY } from "../../../support/project.js"

const BASE = `import { type ClassValue, cx, styled, tw, variants } from "tailfold/macro"
import type { VariantProps } from "tailfold/macro"

export const title = tw\`text-lg\`
export const button = variants({
  base: "px-4",
  variants: { tone: { brand: "bg-sky-600", plain: "bg-white" }, gap: { 0: "gap-0", 2: "gap-2" }, busy: "opacity-50" },
  defaultVariants: { tone: "brand", gap: null, busy: false },
})
export const card = variants({
  slots: { head: "p-1" },
  variants: { size: { sm: { head: "p-2" }, lg: "p-3" } },
  responsive: { size: ["md"] },
  required: ["size"],
})
export const Button = styled("button", button)
export const Field = styled("input", { base: "border", variants: { size: { sm: "p-1" } }, attrs: { type: "text" } })
export type ButtonProps = VariantProps<typeof button>
export const Row = ({ className, on, ...props }: ButtonProps & { className?: ClassValue; on?: string }) => (
  <p className={cx(button(props), on ?? "flex", { "p-1": on, [title]: true }, on && ["m-1"], className)} />
)
`

const USER = `import { type ComponentProps, createRef } from "react"
import { styled, type VariantProps, variants } from "tailfold/macro"
import * as base from "./base.js"
import { Button, button, card, Field } from "./base.js"

const danger = variants({ extend: button, variants: { tone: { danger: "bg-red-500" } }, responsive: { gap: ["md"] } })
const panel = variants({ extend: [base.card, button], slots: { foot: "p-1" } })
const Link = (props: { to: string; className?: string }) => <a href={props.to} className={props.className} />
const Fancy = styled(Link, danger)
const Round = styled(Button, { variants: { round: "rounded-full" } })

export const one = ({ tone, gap }: VariantProps<typeof danger>): string => danger({ tone, gap, busy: true })
export const two = ({ round }: VariantProps<typeof Round>, props: ComponentProps<typeof Button>) => (
  <Round {...props} round={round} tone="plain" onClick={(event) => event.currentTarget.form} />
)
export const texts = (size: "sm" | "lg"): (string | undefined)[] => [
  danger({ tone: "brand", gap: { base: 0, md: 2 } }),
  card({ size: { base: size, md: undefined } }).head({ className: ["a"] }),
  panel({ size }).head() + panel({ size, tone: "plain" }).foot(),
  button({ tone: button.defaults.tone, gap: button.options.gap[0] }),
  danger.options.tone[0],
  // @ts-expect-error
  danger({ tone: size }),
  // @ts-expect-error
  panel({ size }).nope,
]
export const elements = [
  <Fancy to="/" tone="danger" $hidden className={["a"]} />,
  <Button as="a" href="/" tone="plain" onClick={(event) => event.currentTarget.href} />,
  <Field size="sm" ref={createRef<HTMLInputElement>()} onChange={(event) => event.target.value} />,
  // @ts-expect-error
  <Button tone="loud" />,
]
Fancy.displayName = "Fancy"
`

const compilerOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noPropertyAccessFromIndexSignature: true,
  noImplicitReturns: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  skipLibCheck: true,
  noEmit: true,
  module: "nodenext",
  jsx: "react-jsx",
  types: [],
}

test("TypeScript that passes the checker still does once compiled, without tailfold", () => {
  const app = project({ "src/base.tsx": BASE, "src/user.tsx": USER })
  const check = (folder) => {
    app.write({ "tsconfig.json": { compilerOptions, include: [folder] } })
    const tsc = `${REPOSITORY}/node_modules/typescript/bin/tsc`
    const { status, stdout } = spawnSync(process.execPath, [tsc], {
      cwd: app.root,
      encoding: "utf8",
    })
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" })
  }
  check("src")
  expect(app.cli(["build", "src"]).stderr).toBe("")
  app.write({ "node_modules/tailfold": null })
  check("dist")
})
