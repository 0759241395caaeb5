import fc from "fast-check"
import { expect, test } from "vitest"
import { explain } from "../../dist/src/commands/explain/explain.js"
import { Project } from "../../dist/src/compiler/project.js"
import { useBrowser } from "../support/browser.js"
import { compileProject, plainCss } from "../support/compile.js"
import { project } from "../support/fixtures.js"
import { ENTRY, IMPORT } from "../support/project.js"

const { open } = useBrowser()

const VARIANTS = [
  "",
  "",
  "",
  "md:",
  "lg:",
  "max-lg:",
  "data-a:",
  "data-b:",
  "md:data-a:",
  "*:",
  "after:",
]
const utility = fc.record({
  variant: fc.constantFrom(...VARIANTS),
  stem: fc.constantFrom("p", "p", "px", "pl", "ps", "pt"),
  mark: fc.constantFrom("", "", "", "", "", "", "!"),
})

test.each(["components", "utilities"])(
  "the winners that it names are the browser's, in %s",
  async (layer) => {
    // Every utility has a length of its own, so a computed value tells which one won.
    let length = 0
    const lists = fc
      .sample(fc.array(utility, { minLength: 1, maxLength: 3 }), { seed: 6, numRuns: 9 * 30 })
      .map((list) => list.map((u) => `${u.variant}${u.stem}-[${++length}px]${u.mark}`).join(" "))
    const plain = []
    const elements = Array.from({ length: 30 }, (_, index) => {
      const [a, b, c, d, e, f, g, h, i] = lists.slice(9 * index)
      if (index % 3 === 0) plain.push(...i.split(" "))
      return `[
      variants({
        base: "${a}",
        variants: { size: { sm: "${b}", lg: "${c}" } },
        responsive: { size: ["md"] },
      })({ size: ${index % 2 ? '{ base: "sm", md: "lg" }' : '"sm"'} }),
      cx("${d}", globalThis.Math && "${e}"),
      tw\`${f}\`,
      tw.level(-1)\`${g}\`,
      ${index % 4 ? '""' : `tw.level(1)\`${h}\``},
      "${index % 3 ? "" : i}",
    ].join(" ")`
    })
    const app = project({
      "package.json": { name: "app", type: "module", tailfold: { layer } },
      "app.css": `${ENTRY}@source inline("${plain.join(" ")}");`,
      "index.jsx": `${IMPORT}export default [${elements.join(",")}]`,
    })
    const { css, exports } = await compileProject(app)
    const { compiled } = await new Project({ root: app.root }).build()

    const questions = exports.default.flatMap((classes) =>
      explain(compiled, classes).outcomes.map(
        ({ conditions, target, winner, longhands, ...range }) => ({
          ...range,
          html: `<div class="${classes}" ${conditions.map((each) => each.slice(2, -1)).join(" ")}><p></p></div>`,
          target,
          longhands,
          expected: /\[(\d+px)\]/.exec(winner.utility)[1],
        }),
      ),
    )
    const page = await open(
      layer === "utilities" ? css : (await plainCss(app)) + css,
      questions.map(({ html }) => html).join(""),
    )
    const asked = new Set()
    for (const width of [500, 800, 1100]) {
      await page.resize(width)
      const answers = await page.evaluate(
        (all) =>
          all.map(({ target, longhands }, index) => {
            const element = document.body.children[index]
            const style = getComputedStyle(
              target.includes(">") ? element.firstChild : element,
              /::\w+/.exec(target)?.[0],
            )
            return [...new Set(longhands.map((name) => style.getPropertyValue(name)))].join()
          }),
        questions.map(({ target, longhands }) => ({ target, longhands })),
      )
      for (const [index, question] of questions.entries()) {
        if (width < question.from || width >= question.below) continue
        asked.add(question)
        expect(answers[index], `${question.html} at ${width}px`).toBe(question.expected)
      }
    }
    expect(asked.size).toBe(questions.length)
    expect(asked.size).toBeGreaterThan(200)
    const rules = questions.flatMap(({ reasons }) => reasons.map(({ rule }) => rule))
    expect(rules).toEqual(expect.arrayContaining([2, 3, 5, 6, undefined]))
  },
)

test("under utilities, a replaced utility loses even where its replacer sets nothing", async () => {
  const app = project({
    "package.json": { name: "app", type: "module", tailfold: { layer: "utilities" } },
    "app.css": `${ENTRY}@source inline("text-[13px] bg-white");`,
    "index.jsx": `${IMPORT}export default [
      cx("leading-8 bg-black data-a:bg-[red]", Math && "leading-6"), "text-[13px] bg-white",
    ].join(" ")`,
  })
  const { css, exports } = await compileProject(app)
  const { compiled } = await new Project({ root: app.root }).build()
  const winners = explain(compiled, exports.default).outcomes.map(({ winner }) => winner.utility)
  expect(winners).toEqual(["bg-white", "data-a:bg-[red]"])
  const page = await open(css, `<p class="${exports.default}" data-a></p>`)
  expect(await page.style("p", "line-height")).toBe("19.5px")
  expect(await page.style("p", "background-color")).toBe("rgb(255, 0, 0)")
})
