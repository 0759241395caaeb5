// The README's chart of the whole-app figures. `npm run bench -- --app … --record <name>` redraws it.
import fs from "node:fs"
import path from "node:path"

const DOCS = path.resolve(import.meta.dirname, "../docs")

/** The chart's rows, each with the start of the title under which the benchmark prints it. */
const MEASURES = {
  "First load, average route": "First load, gzip: the average",
  "Render-blocking CSS": "Blocking CSS",
  "First paint, lightest route": "First contentful paint",
  "CSS of all routes together": "All CSS fetched on a walk",
  "Cold build": "Cold build",
  "Hot update": "From a save of",
}

const WIDTH = 720
const MARGIN = 20
/** Where the bars start, and how far the longest one reaches. */
const BARS = { left: 215, right: 660 }
const BAR_HEIGHT = 16
const BAR_STEP = 19
const ROW_GAP = 13
const LEGEND_STEP = 20
const COLORS = ["#2f81f7", "#d9730d", "#2da44e", "#a371f7"]

// With a background of its own, the chart is legible even where the page's scheme is not the system's.
const STYLE = `<style>
    svg { --paper: #ffffff; --ink: #1f2328; --faint: #59636e; font: 14px system-ui, sans-serif }
    @media (prefers-color-scheme: dark) { svg { --paper: #0d1117; --ink: #f0f6fc; --faint: #9198a1 } }
    text { fill: var(--ink); dominant-baseline: central }
    line { stroke: var(--faint); stroke-dasharray: 4 3 }
    .paper { fill: var(--paper) }
    .faint { fill: var(--faint) }
    .ratio { font-size: 13px; stroke: var(--paper); stroke-width: 6px; paint-order: stroke }
  </style>`

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")

const textAt = (x, y, text, attributes = "") =>
  `<text x="${x}" y="${y}"${attributes && ` ${attributes}`}>${escaped(text)}</text>`

const barAt = (x, y, width, color) =>
  `<rect x="${x}" y="${y - BAR_HEIGHT / 2}" width="${width}" height="${BAR_HEIGHT}" rx="2" fill="${color}"/>`

/** The SVG for `{ [app]: { [measure]: ratio } }`. A measure that an app lacks gets no bar. */
export function drawChart(figures) {
  const apps = Object.entries(figures).map(([name, ratios], index) => ({
    name,
    ratios,
    color: COLORS[index % COLORS.length],
  }))
  const greatest = Math.max(1.5, ...apps.flatMap(({ ratios }) => Object.values(ratios)))
  const lengthOf = (ratio) => Math.round((ratio / greatest) * (BARS.right - BARS.left))
  const title = "With tailfold, as a multiple of the same app without it. Shorter is better."

  let y = MARGIN + 8
  const shapes = [textAt(MARGIN, y, title, 'font-weight="600"')]
  y += 8
  for (const { name, color } of apps) {
    y += LEGEND_STEP
    shapes.push(barAt(MARGIN, y, BAR_HEIGHT, color), textAt(MARGIN + BAR_HEIGHT + 8, y, name))
  }

  const top = y + LEGEND_STEP
  const labels = []
  y = top + ROW_GAP
  for (const measure of Object.keys(MEASURES)) {
    const measured = apps.filter(({ ratios }) => measure in ratios)
    if (measured.length === 0) continue
    labels.push(textAt(MARGIN, y + ((measured.length - 1) * BAR_STEP) / 2, measure))
    for (const { ratios, color } of measured) {
      const length = lengthOf(ratios[measure])
      shapes.push(barAt(BARS.left, y, length, color))
      labels.push(
        textAt(BARS.left + length + 6, y, `${ratios[measure].toFixed(2)}×`, 'class="ratio"'),
      )
      y += BAR_STEP
    }
    y += ROW_GAP
  }

  const parity = BARS.left + lengthOf(1)
  const height = y + MARGIN
  const elements = [
    `<title>${title}</title>`,
    STYLE,
    `<rect class="paper" width="${WIDTH}" height="${height}" rx="8"/>`,
    ...shapes,
    `<line x1="${parity}" y1="${top}" x2="${parity}" y2="${y - ROW_GAP}"/>`,
    textAt(parity, y, "1× = without tailfold", 'class="faint" text-anchor="middle"'),
    ...labels,
  ]
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">
  ${elements.join("\n  ")}
</svg>
`
}

/** The first value of a benchmark's row is tailfold's, and the second is the app's without it. */
function ratiosIn(rows) {
  return Object.entries(MEASURES).flatMap(([measure, start]) => {
    const row = rows.find(({ title }) => title.startsWith(start))
    const [ours, theirs] = Object.values(row?.values ?? {})
    return theirs > 0 ? [[measure, Number((ours / theirs).toFixed(2))]] : []
  })
}

/**
 * Stores the ratios among a run's rows under an app's name, beside those that the run did not
 * measure, and redraws the chart. Returns the measures that it stored.
 */
export function record(name, rows, folder = DOCS) {
  const file = path.join(folder, "whole-app.json")
  const figures = JSON.parse(fs.readFileSync(file, "utf8"))
  const ratios = Object.fromEntries(ratiosIn(rows))
  if (Object.keys(ratios).length === 0) return []
  figures[name] = { ...figures[name], ...ratios }
  fs.writeFileSync(file, `${JSON.stringify(figures, null, 2)}\n`)
  fs.writeFileSync(path.join(folder, "whole-app.svg"), drawChart(figures))
  return Object.keys(ratios)
}
