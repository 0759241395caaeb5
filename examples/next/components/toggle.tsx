"use client"

import { useState } from "react"
import { cx } from "tailfold/macro"
import { Button } from "./button"

export function Toggle() {
  const [isOn, setOn] = useState(false)
  return (
    <Button
      id="toggle"
      tone="plain"
      aria-pressed={isOn}
      className={cx("rounded-full", isOn && "px-8 ring-2 ring-brand")}
      onClick={() => setOn(!isOn)}
    >
      {isOn ? "On" : "Off"}
    </Button>
  )
}
