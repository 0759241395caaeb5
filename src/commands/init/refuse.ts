import { errorIn } from "../../compiler/errors/diagnostic.js"
import { TailfoldError } from "../../compiler/errors/tailfold-error.js"

export function refuse(message: string, hint: string): never {
  throw new TailfoldError([errorIn(undefined, message, hint)])
}
