"use client";

import init, { describe } from "harmonet";
import { useEffect, useState } from "react";

export default function InTheBrowser() {
  const [area, setArea] = useState();
  useEffect(() => void init().then(() => setArea(describe("(cos t, sin t)").area().toFixed(6))), []);
  return <output>{area}</output>;
}
