import http from "node:http"
import { json } from "node:stream/consumers"
import { messageOf } from "../../../compiler/errors/diagnostic.js"
import { optimizeLater } from "../../shared/optimize-later.js"
import { toPlainError } from "../../shared/plain-error.js"
import { canWatch } from "../turbopack-roots.js"
import { withoutCovered } from "./lighten.js"
import {
  ADDRESS_VARIABLE,
  type Address,
  type Answer,
  REPLY_HEADER,
  type Request,
} from "./protocol.js"
import { removeSocket } from "./socket.js"

const { socketPath, token, reply } = JSON.parse(process.env[ADDRESS_VARIABLE] as string) as Address

optimizeLater()

/** They load while Next starts. */
const watched = import("./watched-verdicts.js").then(({ WatchedApps }) => new WatchedApps())
const tasks = {
  stylesheet: watched.then((apps) => apps.stylesheet.bind(apps)),
  verdict: watched.then((apps) => apps.verdict.bind(apps)),
  sheet: import("../split.js").then(({ sheetOf }) => sheetOf),
}

/** That of the first request. Another app in the same process compiles in its own workers. */
let cwd: string | undefined

async function compile({ task, input, options, ...request }: Request): Promise<Answer> {
  const run = await tasks[task]
  const told: Omit<Answer, "result"> = { files: [], folders: [], errors: [], warnings: [] }
  const result = await run(
    {
      ...request,
      getOptions: () => options,
      addDependency: (file) => told.files.push(file),
      addContextDependency: (folder) => told.folders.push(folder),
      emitError: (error) => told.errors.push(toPlainError(error)),
      emitWarning: (error) => told.warnings.push(toPlainError(error)),
    },
    input,
  ).then(
    (output) => ({ output }),
    (error) => ({ thrown: toPlainError(error) }),
  )
  const folders = told.folders.filter((folder) => canWatch(folder, request.rootContext, options))
  return { ...told, ...withoutCovered({ ...told, folders }), result }
}

async function answer(message: http.IncomingMessage): Promise<string> {
  if (message.headers.authorization !== token) throw new Error("The token is wrong.")
  const request = (await json(message)) as Request
  cwd ??= request.cwd
  if (request.cwd !== cwd) throw new Error("The request is for another app.")
  process.chdir(cwd)
  return JSON.stringify(await compile(request))
}

http
  .createServer((message, response) => {
    answer(message).then(
      (text) => response.setHeader(REPLY_HEADER, reply).end(text),
      (error) => response.writeHead(500).end(messageOf(error)),
    )
  })
  .on("error", () => process.exit())
  .listen(socketPath)

process.on("exit", () => removeSocket(socketPath))
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"])
  process.on(event, () => process.exit())
// Next may have ended while this process was starting.
if (!process.connected) process.exit()
