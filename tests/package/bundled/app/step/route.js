import { describe, tube } from "harmonet";

export async function POST(request) {
  return new Response(tube(describe(await request.text()), 1).export("step"));
}
