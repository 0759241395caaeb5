import fs from "node:fs"
import { IMPORT } from "./project.js"

/** A module with one list. */
export const source = (list) => `${IMPORT}export const a = tw\`${list}\`\n`

/** Every file below a folder, hidden ones included, with its text. */
export const contents = (app, folder) =>
  Object.fromEntries(
    fs
      .readdirSync(app.path(folder), { recursive: true })
      .filter((name) => fs.statSync(app.path(`${folder}/${name}`)).isFile())
      .map((name) => [name, app.read(`${folder}/${name}`)]),
  )
