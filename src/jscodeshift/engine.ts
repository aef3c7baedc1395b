import { serve } from "../api/serve.js";
import { runJob } from "./job.js";

serve(runJob);
