import tailwindcss from "@tailwindcss/vite"
import react from "@vitejs/plugin-react"
import tailfold from "tailfold/vite"
import { defineConfig } from "vite"

export default defineConfig({
  plugins: [react(), tailwindcss(), tailfold()],
  resolve: { tsconfigPaths: true },
})
