import init, { type Shape, describe } from "harmonet";
import * as THREE from "three";

function toGeometry(shape: Shape): THREE.BufferGeometry {
  const { positions, normals, uvs, indices } = shape.mesh();
  return new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
    .setAttribute("uv", new THREE.BufferAttribute(uvs, 2))
    .setIndex(new THREE.BufferAttribute(indices, 1));
}

await init();
const torus = describe("((2 + cos v) cos u, (2 + cos v) sin u, sin v)");

const scene = new THREE.Scene().add(new THREE.Mesh(toGeometry(torus), new THREE.MeshNormalMaterial()));
const camera = new THREE.PerspectiveCamera(40, 4 / 3);
camera.position.set(0, -8, 6);
camera.lookAt(0, 0, 0);
const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.setSize(640, 480);
document.body.prepend(renderer.domElement);
renderer.render(scene, camera);
document.querySelector("output")?.append(`Volume ${torus.volume().toFixed(6)}`);
