import { optimizeLater } from "../../dist/src/hosts/shared/optimize-later.js"

// Loaded with `node --import`: see SHORT_LIVED in project.js.

optimizeLater()
