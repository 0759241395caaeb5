/**
 * `import()` of a computed name. webpack reads a loader's ES modules to key its cache, and prints a
 * warning for each such call that it finds. It does not read CommonJS files.
 */
function importModule(specifier: string): Promise<unknown> {
  return import(specifier)
}

export = importModule
