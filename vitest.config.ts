import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@shared': fileURLToPath(new URL('./shared', import.meta.url)) } },
  test: {
    include: ['{shared,electron,renderer}/**/*.test.{ts,tsx}'],
    setupFiles: ['shared/testing/seed.ts'],
    testTimeout: 30_000,
    hookTimeout: 30_000,
  },
});
