import { serve } from "../api/serve.js";
import { problemsIn } from "./problems.js";

serve(problemsIn);
