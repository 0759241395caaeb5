import { createRoot } from "react-dom/client"
import "./app.css"
import { App } from "./app"

createRoot(document.getElementById("root") as HTMLElement).render(<App />)
