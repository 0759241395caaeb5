/** The comment that ends a stylesheet and holds its source map. */
export function mapComment(map: string): string {
  return `\n/*# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")} */`
}
