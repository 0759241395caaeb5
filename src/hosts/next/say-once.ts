/** Next loads the config several times, also in workers, which inherit the environment. */
export function sayOnce(variable: `TAILFOLD_${string}`, message: string): void {
  if (process.env[variable]) return
  process.env[variable] = "1"
  console.warn(`[tailfold] ${message}`)
}
