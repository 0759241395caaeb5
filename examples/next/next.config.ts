import type { NextConfig } from "next"
import { withTailfold } from "tailfold/next"

const nextConfig: NextConfig = {
  turbopack: { rules: { "*.css": { loaders: ["@tailwindcss/turbopack"], as: "*.css" } } },
}

export default withTailfold(nextConfig)
