import { expect, test } from "vitest"
import { check } from "../../dist/src/commands/check/check.js"
import { useBrowser } from "../support/browser.js"
import { project } from "../support/fixtures.js"

const { render } = useBrowser()

test("after --fix, the later class wins and a hover style stays", async () => {
  const app = project(`
    const base = "p-8"
    const Box = ({ className }) => (
      <p className={cx(base, "bg-black hover:bg-[red]", className)}>text</p>
    )
    export default <Box className="p-2 bg-white" />`)
  const look = async () => {
    const page = await render(app, { plain: ["p-8", "p-2", "bg-white"] })
    await page.hover("p")
    return [await page.style("p", "padding-top"), await page.style("p", "background-color")]
  }
  expect(await look()).toEqual(["32px", "rgb(255, 255, 255)"])
  await check({ root: app.root, fix: true })
  expect(await look()).toEqual(["8px", "rgb(255, 0, 0)"])
})
