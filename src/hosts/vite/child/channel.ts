import { fromPlainError, type PlainError, toPlainError } from "../../shared/plain-error.js"

type Callee = (...args: never[]) => unknown

/** A function stays on its side, and is called there by its name. */
type Argument = { value: unknown } | { callback: string }

export type Message =
  | { id: number; name: string; args: Argument[] }
  | { id: number; result: unknown }
  | { id: number; failure: PlainError }

/** One end of a line between two processes, over which each calls the other's functions. */
export class Channel {
  readonly #send: (message: Message) => void
  readonly #callees: Map<string, Callee>
  readonly #waiting = new Map<
    number,
    { resolve(result: never): void; reject(error: Error): void }
  >()
  #lastId = 0

  constructor(send: (message: Message) => void, callees: Record<string, Callee> = {}) {
    this.#send = send
    this.#callees = new Map(Object.entries(callees))
  }

  call<Result>(name: string, values: unknown[]): Promise<Result> {
    const id = ++this.#lastId
    const args = values.map((value, index): Argument => {
      if (typeof value !== "function") return { value }
      this.#callees.set(`${id}.${index}`, value as Callee)
      return { callback: `${id}.${index}` }
    })
    return new Promise((resolve, reject) => {
      this.#send({ id, name, args })
      this.#waiting.set(id, { resolve, reject })
    })
  }

  /** The listener for the other end's messages. */
  readonly receive = async (message: Message): Promise<void> => {
    const { id } = message
    if ("name" in message) return this.#answer(id, message.name, message.args)
    const caller = this.#waiting.get(id)
    this.#waiting.delete(id)
    if ("failure" in message) caller?.reject(fromPlainError(message.failure))
    else caller?.resolve(message.result as never)
  }

  async #answer(id: number, name: string, args: Argument[]): Promise<void> {
    const values = args.map((each) =>
      "value" in each ? each.value : (...given: unknown[]) => this.call(each.callback, given),
    )
    try {
      const result = await (this.#callees.get(name) as Callee)(...(values as never[]))
      this.#send({ id, result })
    } catch (error) {
      this.#send({ id, failure: toPlainError(error) })
    }
  }

  /** Fails the calls that the other end will no longer answer. */
  abandon(error: Error): void {
    for (const { reject } of this.#waiting.values()) reject(error)
    this.#waiting.clear()
  }
}
