// Run from the top of the repository: npx --yes eslint@9 --config tests/eslint.config.mjs slotlib
import { createRequire } from "node:module";
import { realpathSync } from "node:fs";

// ESLint brings its recommended rules along, so the repository needs no package.json.
const { recommended } = createRequire(realpathSync(process.argv[1]))("@eslint/js").configs;

// All that the scripts may ask of the browser. Nothing here reaches a network.
const browser = `AbortController atob Blob cancelAnimationFrame clearInterval clearTimeout
  DecompressionStream devicePixelRatio document getComputedStyle ImageData IntersectionObserver
  matchMedia MutationObserver Option requestAnimationFrame ResizeObserver Response setInterval
  setTimeout TextDecoder URL window`;

export default [
  recommended,
  {
    files: ["slotlib/**/*.js"],
    languageOptions: {
      ecmaVersion: 2023,
      globals: Object.fromEntries(browser.split(/\s+/).map((name) => [name, "readonly"])),
    },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
