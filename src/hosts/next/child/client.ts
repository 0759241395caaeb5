import http from "node:http"
import { readText } from "../../../compiler/files/read-text.js"
import type { FileVerdict } from "../../../compiler/read/aliased/file-verdict.js"
import { fromPlainError } from "../../shared/plain-error.js"
import { stateOf } from "../app-state.js"
import type { LoaderContext, Output } from "../loader-context.js"
import {
  ADDRESS_VARIABLE,
  type Address,
  type Answer,
  REPLY_HEADER,
  type Request,
  type Results,
  type Task,
} from "./protocol.js"
import { isPrivate } from "./socket.js"

function send({ socketPath, token, reply, timeout }: Address, request: Request): Promise<string> {
  return new Promise((resolve, reject) => {
    if (!isPrivate(socketPath)) throw new Error("The socket is not ours.")
    const options = { socketPath, method: "POST", headers: { authorization: token }, agent: false }
    const sent = http.request({ ...options, timeout }, (response) => {
      if (response.headers[REPLY_HEADER] !== reply) {
        reject(new Error(response.statusMessage))
        return void response.destroy()
      }
      // `stream/consumers` would decode a stylesheet chunk by chunk, which is slower.
      const chunks: Buffer[] = []
      response.on("data", (chunk) => chunks.push(chunk)).on("error", reject)
      response.on("end", () => resolve(Buffer.concat(chunks).toString()))
    })
    sent.on("timeout", () => {
      delete process.env[ADDRESS_VARIABLE]
      sent.destroy(new Error("The process does not answer."))
    })
    sent.on("error", reject).end(JSON.stringify(request))
  })
}

/** Has the shared process do a task. Gives nothing if there is none, or it does not answer. */
export async function askChild<Name extends Task>(
  task: Name,
  context: LoaderContext,
  input: Output,
): Promise<Results[Name] | undefined> {
  // Turbopack counts the variables that a loader reads, and this one is new in each run of Next. So a
  // verdict is never taken from the cache on disk.
  const address = process.env[ADDRESS_VARIABLE]
  if (!address) return undefined
  const { resourcePath, rootContext, mode, sourceMap } = context
  const options = context.getOptions()
  const request = {
    task,
    resourcePath,
    rootContext,
    mode,
    sourceMap,
    options,
    cwd: process.cwd(),
    input,
  }
  const answer = await send(JSON.parse(address), request)
    .then((text) => JSON.parse(text) as Answer)
    .catch(() => undefined)
  if (!answer) return undefined
  for (const file of answer.files) context.addDependency(file)
  for (const folder of answer.folders) context.addContextDependency(folder)
  for (const error of answer.errors) context.emitError(fromPlainError(error))
  for (const warning of answer.warnings) context.emitWarning(fromPlainError(warning))
  if ("thrown" in answer.result) throw fromPlainError(answer.result.thrown)
  return answer.result.output as Results[Name]
}

/** Asks only once for a save, since the process answers nothing while it prints the stylesheet. */
export async function askForVerdict(
  context: LoaderContext,
  input: Output,
): Promise<FileVerdict | undefined> {
  const state = stateOf(context.rootContext)
  const request = [process.env[ADDRESS_VARIABLE], context.resourcePath, input.content].join("\0")
  const last = state.lastVerdict?.request === request ? state.lastVerdict : undefined
  if (last?.signal && readText(last.signal.file)?.text === last.signal.text) {
    context.addDependency(last.signal.file)
    return last.verdict
  }
  const answer = await askChild("verdict", context, input)
  state.lastVerdict = answer && { ...answer, request }
  return answer?.verdict
}
