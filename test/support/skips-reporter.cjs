// A mocha reporter that names each skipped test, and prints a failure at once, as the run may be cut short later.
const { relative } = require('node:path'); // eslint-disable-line @typescript-eslint/no-require-imports
const { inspect } = require('node:util'); // eslint-disable-line @typescript-eslint/no-require-imports

module.exports = function SkipsReporter(runner) {
  let file;
  runner.on('test', (test) => file !== test.file && console.log(relative('.', (file = test.file))));
  runner.on('pending', (test) => console.log(`  skipped: ${test.fullTitle()}`));
  runner.on('fail', (test, error) => console.log(`  FAILED: ${test.fullTitle()}\n${inspect(error, { depth: 0 })}`));
  runner.on('end', () => {
    const { passes, pending, failures, duration } = runner.stats;
    console.log(`${passes} passed, ${pending} skipped, ${failures} failed in ${Math.round(duration / 1000)} s`);
  });
};
