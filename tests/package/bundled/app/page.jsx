import { describe } from "harmonet";

export default function BuiltAhead() {
  return <output>{describe("(cos t, sin t)").length().toFixed(6)}</output>;
}
