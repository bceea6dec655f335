// Takes the README's picture.
import { join } from "node:path";
import { root } from "../support.mjs";
import { Visitor, browser } from "./visitor.mjs";

const visitor = await Visitor.arrive();
await visitor.page.waitForSelector("#measures:not(:empty)");
await visitor.page.screenshot({ path: join(root, "docs", "playground.png") });
await browser.close();
