import { Button } from "@/components/ui/button"
import { Card } from "@/components/ui/card"
import { Input } from "@/components/ui/input"
import { Switch } from "@/components/ui/switch"

export default function Settings() {
  return (
    <Card className="max-w-md">
      <form className="space-y-4" onSubmit={(event) => event.preventDefault()}>
        <Input type="email" aria-label="Email" placeholder="you@example.com" required />
        <label htmlFor="report" className="flex items-center justify-between text-sm">
          Send a weekly report
          <Switch id="report" defaultChecked />
        </label>
        <div className="flex justify-end gap-2">
          <Button type="reset" variant="outline">
            Reset
          </Button>
          <Button type="submit" className="px-8">
            Save
          </Button>
        </div>
      </form>
    </Card>
  )
}
