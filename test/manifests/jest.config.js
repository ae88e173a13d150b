// Rendering k8s/ takes a tool that `npm test` does not ask for, so `.ci/run` runs these apart.
const [unit] = require('../../jest.config.js').projects;

module.exports = { ...unit, displayName: 'manifests', rootDir: '../..', testMatch: ['**/test/manifests/*.test.ts'] };
