/** The folders of src that know no feature. */
const FOUNDATION = '^src/(input|model|solver|platform|generated)/';
const npm = (names) => `(^|/)node_modules/(${names})/`;
const rule = (name, comment, from, to, more) => ({ name, comment, severity: 'error', from, to, ...more });

/** @type {import('dependency-cruiser').IConfiguration} */
module.exports = {
  forbidden: [
    rule('no-file-cycles', 'Imports form no cycle.', { path: '^src/' }, { circular: true }),
    rule(
      'no-folder-cycles',
      'Imports between the folders of src form no cycle.',
      { path: '^src/(service/)?[^/]+$' },
      { circular: true },
      { scope: 'folder' },
    ),
    rule(
      'foundation-knows-no-feature',
      'input, model, solver and platform import no feature.',
      { path: FOUNDATION },
      { path: '^src/', pathNot: FOUNDATION },
    ),
    rule(
      'input-stands-alone',
      'Every other folder may use input.',
      { path: '^src/input/' },
      { path: '^src/(?!input/)' },
    ),
    rule(
      'model-knows-no-solver',
      'The rules of the plant hold whatever finds the plan.',
      { path: '^src/model/' },
      { path: '^src/(?!input/|model/)' },
    ),
    rule(
      'pure-imports-no-framework',
      'The pure folders know neither Nest nor the database.',
      { path: '^src/(input|model|solver|ledger|messages|spreadsheets)/' },
      { path: [npm('@nestjs|@prisma|pg|kafkajs|fastify|@fastify'), '^src/(platform|generated)/'], reachable: true },
    ),
    rule(
      'pure-does-no-io',
      'The pure folders take values and return values.',
      { path: '^src/(model|solver|ledger|messages|spreadsheets)/' },
      { dependencyTypes: ['core'], path: '^(node:)?(fs|net|tls|dgram|dns|https?|http2|child_process|readline)(/|$)' },
    ),
    rule(
      'kafkajs-in-one-place',
      'kafkajs is no longer maintained, so it must stay easy to replace.',
      { pathNot: '^src/platform/kafka/' },
      { path: npm('kafkajs') },
    ),
    rule('resolvable', 'An import that cannot be found escapes every other rule.', {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: ['node_modules', '^src/generated/'] },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'node', 'types', 'default'] },
  },
};
