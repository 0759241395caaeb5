import { Button } from "@/components/ui/button"
import { Card } from "@/components/ui/card"
import { Input } from "@/components/ui/input"

export default function Settings() {
  return (
    <Card className="max-w-md">
      <form className="space-y-4" onSubmit={(event) => event.preventDefault()}>
        <Input type="email" aria-label="Email" placeholder="you@example.com" required />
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
