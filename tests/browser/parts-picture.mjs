// Takes the picture of the page on parts: the package's meshes, drawn by three.js.
import { join } from "node:path";
import { describe, extrude, revolve, thicken, tube } from "harmonet";
import { launchBrowser, root, serve } from "../support.mjs";

const exact = (text) => describe(text, { mixed: true });
const hole = (i) => exact(`(25 cos(${i}pi/3) + 4.5 cos t, 25 sin(${i}pi/3) + 4.5 sin t)`);
const outline = exact("(50 cos t - 4 cos 11t, -50 sin t + 4 sin 11t)").offset(-8);
const parts = [
  tube(exact("(10 cos t, 10 sin t, t); t in [0, 9pi]"), 1.5, { innerRadius: 1 }),
  tube(exact("(sin t + 2 sin 2t, cos t - 2 cos 2t, -sin 3t)"), 0.4),
  thicken(exact("((2 + v cos(u/2)) cos u, (2 + v cos(u/2)) sin u, v sin(u/2)); u in [0, 2pi]; v in [-0.7, 0.7]"), 0.2),
  extrude([...outline, exact("(10 cos t, 10 sin t)"), ...[0, 1, 2, 3, 4, 5].map(hole)], 9),
  extrude([exact("r = 1 + 0.2 cos 5t"), exact("(0.4 cos t, 0.4 sin t)")], 2.6, { twist: 1.6 }),
  revolve(exact("(1.5 + 0.6 sin t, t); t in [0, 6]"), { angle: 1.5 * Math.PI }).transform([[0.6, 0, 0.8, 0], [-0.8, 0, 0.6, 0], [0, 1, 0, 0]]), // prettier-ignore
];
const meshes = parts.map((part) =>
  Object.fromEntries(Object.entries(part.mesh()).map(([key, all]) => [key, [...all]])),
);

const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1080, height: 600 } });
const site = await serve(root);
await page.goto(`${site}LICENSE`);
await page.evaluate(
  async ([meshes, library]) => {
    const three = await import(library);
    const renderer = new three.WebGLRenderer({ antialias: true, preserveDrawingBuffer: true });
    renderer.setSize(1080, 600);
    renderer.domElement.style.cssText += "position: fixed; inset: 0";
    globalThis.document.body.replaceChildren(renderer.domElement);
    const scene = new three.Scene().add(
      new three.HemisphereLight("#fff", "#556", 1.3),
      new three.DirectionalLight("#fff", 1.8),
    );
    scene.children.forEach((light) => light.position.set(-1, -2, 4));
    scene.background = new three.Color("#fff");
    meshes.forEach(({ positions, normals, indices }, i) => {
      const geometry = new three.BufferGeometry().setIndex(indices);
      geometry.setAttribute("position", new three.Float32BufferAttribute(positions, 3));
      geometry.setAttribute("normal", new three.Float32BufferAttribute(normals, 3)).center().computeBoundingSphere();
      const color = ["#6d9bd1", "#e0925a", "#79b08a"][i % 3];
      const mesh = new three.Mesh(geometry, new three.MeshStandardMaterial({ color, roughness: 0.45 }));
      mesh.scale.setScalar(1.05 / geometry.boundingSphere.radius);
      const [x, y] = [2.4 * (i % 3) - 2.4, i < 3 ? 1 : -1];
      mesh.position.set(x, 0.6 * y, 0.8 * y);
      scene.add(mesh);
    });
    const camera = new three.OrthographicCamera(-3.78, 3.78, 2.1, -2.1);
    camera.up.set(0, 0, 1);
    camera.position.set(0, -8, 6);
    camera.lookAt(0, 0, 0);
    renderer.render(scene, camera);
  },
  [meshes, `${site}node_modules/three/build/three.module.js`],
);
await page.screenshot({ path: join(root, "docs", "parts.png") });
await browser.close();
