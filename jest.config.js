const { availableParallelism } = require('node:os');

const tier = (name, extra = {}) => ({
  displayName: name,
  testEnvironment: 'node',
  roots: ['<rootDir>/src', '<rootDir>/test'],
  testMatch: [`**/test/${name}/**/*.test.ts`],
  transform: {
    '\\.ts$': [
      'ts-jest',
      { tsconfig: { module: 'commonjs', moduleResolution: 'node10', esModuleInterop: true, rootDir: '.' } },
    ],
  },
  // In Jest's sandbox each look-up of a global is slow, and the solver's loops are full of Math.
  sandboxInjectedGlobals: ['Math'],
  // The generated Prisma client imports its TypeScript files by their compiled names.
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  ...extra,
});

// Jest runs these once for both tiers, and only when a test of either is chosen.
const servers = {
  globalSetup: '<rootDir>/test/support/global-setup.ts',
  globalTeardown: '<rootDir>/test/support/global-teardown.ts',
};

module.exports = {
  testTimeout: 60_000,
  // The tests often wait for the servers, so there is a worker more than cores; many more would use up the connections.
  maxWorkers: Math.min(availableParallelism() + 1, 6),
  projects: [tier('unit'), tier('integration', servers), tier('e2e', servers)],
};
