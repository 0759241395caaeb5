import { createRoot } from "react-dom/client"
import "./app.css"
import { Plans } from "./plans"

createRoot(document.getElementById("root") as HTMLElement).render(<Plans />)
