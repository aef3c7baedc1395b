// states of Job: done | isLoading | isFailed(reason?)
import { coin } from "../api";

interface Job {
  isLoading?: boolean;
  isFailed?: boolean;
  reason?: string;
}

function describe(job: Job) {
  if (job.isLoading) return "Loading";
  if (job.isFailed) return `Failed: ${job.reason}`;
  return "Done";
}

function withExtra<Extra extends object>(extra: Extra): Job {
  return { isLoading: false, ...extra };
}

export function App() {
  const more: Record<string, boolean> = { isLoading: coin("more") };
  return (
    <p>
      {describe({ isLoading: true })} {describe({ isFailed: true, reason: "gone" })} {describe({})}
      {describe(withExtra({ isFailed: coin("extra") }))} {describe({ ...more })}
    </p>
  );
}
