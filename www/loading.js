// Trunk calls this around loading the wasm. It says why, if the playground cannot start.

/** The smallest module that has a SIMD type: one function type that returns a v128. */
const SIMD_PROBE = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123]);

export default function initializer() {
  return {
    onFailure() {
      const hasSimd = typeof WebAssembly === "object" && WebAssembly.validate(SIMD_PROBE);
      const curtain = /** @type {HTMLElement} */ (document.getElementById("curtain"));
      curtain.textContent = hasSimd
        ? "The playground did not load. Check the connection, and reload the page."
        : "This browser lacks WebAssembly SIMD, which Harmonet needs. Any current Chrome, Edge, Firefox or Safari has it.";
    },
  };
}
